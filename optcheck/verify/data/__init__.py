"""Problems from a folder of files."""
