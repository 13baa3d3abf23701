"""Seeded problems with planted answers."""
