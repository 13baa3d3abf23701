"""Solvers in languages other than Python. Each is a program that speaks one protocol."""
