"""From findings to points."""
