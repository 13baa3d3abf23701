"""Checks that several tasks share. Each looks at a solver from outside."""
