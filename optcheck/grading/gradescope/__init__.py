"""An assignment as a Gradescope autograder: building the zip, and what runs inside it."""
