"""Judging one submission: by a contract, by a teacher's handout, or on its own terms."""

from ..isolation import Limits
from ..languages.problem import Problem
from ..languages.protocol.commands import Commands
from .by_contract import judge
from .judgement import Judgement

__all__ = ["Commands", "Judgement", "Limits", "Problem", "judge"]
