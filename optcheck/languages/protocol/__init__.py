"""Programs in any language, which exchange lines of JSON with the grader."""
