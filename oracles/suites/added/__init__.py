"""A teacher's problems and checks, added to a task that exists."""
