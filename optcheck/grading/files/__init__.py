"""The teacher's own files, read in any usual encoding."""

from ... import atomic

__all__ = ["atomic"]
