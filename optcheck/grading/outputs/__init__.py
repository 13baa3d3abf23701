"""What a grading run leaves for the students, the teacher and the platform."""
