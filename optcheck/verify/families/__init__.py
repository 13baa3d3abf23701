"""The hard problems of each family, and what is asked of their answers."""
