"""What a kind of problem must tell about itself."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oracles import Verdict

Array = NDArray[np.float64]
Values = Mapping[str, Any]
Box = Mapping[str, tuple[Array, Array]]
"""The least and the greatest that each entry of an answer may have been before it was rounded."""


class WrongCall(ValueError):
    """The arguments do not make up a problem."""


class WrongValue(ValueError):
    """The value of this name cannot be used. The caller knows which file it came from."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(name, cause)
        self.name, self.cause = name, cause


@dataclass(frozen=True)
class Name:
    name: str
    shape: tuple[str | int, ...] | None
    """Equal letters stand for equal lengths. None is for a word."""
    answer: bool = False
    optional: bool = False
    aliases: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """What may be said in place of numbers."""
    either_way: bool = False
    """Whether the transpose means the same."""
    sparse: bool = False
    """Whether it may stay sparse."""
    most: int | None = None
    """Of its smaller dimension. A problem's own matrix is held to it only when it is solved."""


@dataclass(frozen=True)
class Solution:
    answer: dict[str, Any]
    """Under the names that `certify` reads, the main one first."""
    method: str
    status: str
    nit: int


@dataclass(frozen=True)
class Kind:
    name: str
    usage: str
    names: tuple[Name, ...]
    prepare: Callable[[Values], Values]
    """Refuses data that are no problem of this kind, and adds what the others need."""
    describe: Callable[[Values], str]
    solve: Callable[[Values, float | None], Solution]
    judge: Callable[[Values, float | None], list[Verdict]]
    objective: Callable[[Values], float | None]
    right_within: Callable[[Values, Box], Values]
    """Proposes a right answer inside the box. Only `judge` says whether it is one."""
    mix_ups: Callable[[Values], Iterable[tuple[str, Values]]]
    """Other conventions that an answer may follow: what to say, and the values to change.

    None takes a value away.
    """
