"""Writing the findings as an index, and a page and a plot for each family."""
