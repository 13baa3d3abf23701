"""The teacher's own files, read in any usual encoding."""
