"""Problems and answers that are stored in files: what `certify` and `solve` do."""
