"""Finding a solver in a submission, and calling it as the contract says."""
