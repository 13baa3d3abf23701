"""Readers of users' files, a module for each format. Each fault raises an `InputError`."""
