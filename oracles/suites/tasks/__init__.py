"""One file for each task: its contract, and the properties that mark out its method."""
