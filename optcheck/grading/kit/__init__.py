"""For students: the files that a teacher hands out, and the mark that they foretell."""
