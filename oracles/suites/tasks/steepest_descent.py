"""Steepest descent: gradient descent that minimises f along each ray."""

from functools import partial

from ..checks.step_length import minimises_along_ray
from ..families import descent
from ..families.known_functions import FOR_GRADIENT_STEPS
from ..families.ray_search import RAYS
from ..model import Aspect, Property, contract_task
from .gradient_descent import FOLLOWS_GRADIENT

_EXACT_STEPS = Property(
    "exact-steps",
    Aspect.METHOD,
    "Every step ends where f is least along its ray, however near or far that is.",
    partial(minimises_along_ray, count=3, accuracy=0.02),
    RAYS,
)

TASK = contract_task(
    "steepest-descent",
    "‖∇f‖₂ ≤ tol, minimising f along each ray.",
    descent.properties((FOLLOWS_GRADIENT, _EXACT_STEPS), max_iter=100, classics=FOR_GRADIENT_STEPS),
)
