"""Successive parabolic interpolation, with any safeguard."""

from ..families import parabolas, scalar

TASK = scalar.task("parabolic", (parabolas.FINDS_VERTEX,))
