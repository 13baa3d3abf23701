"""For each kind of problem: its cases, and the properties that any solver of it must have."""
