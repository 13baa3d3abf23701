"""Judges for any solver: certificates, cross-checks, generated problems and suites."""
