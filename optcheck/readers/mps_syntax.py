"""Check each entry of an MPS file, and spell it in the one way that HiGHS cannot misread.

HiGHS names no line, skips entries that it does not understand, takes a column called NAME for a
section, and minimises after `OBJSENSE MAXIMIZE`.
"""

import re

from .text import real

# HiGHS drops tiny coefficients and cannot be told to keep them all, so these go around it.
_TINY = 1e-8

SECTIONS = ("NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_SIDES_OF_BOUND = {
    "LO": ["lower"],
    "MI": ["lower"],
    "UP": ["upper"],
    "PL": ["upper"],
    "FX": ["lower", "upper"],
    "FR": ["lower", "upper"],
}
_INFINITY = {"inf": 1e30, "infinity": 1e30, "-inf": -1e30, "-infinity": -1e30}
_NOT_LINEAR = "integer variables are not supported, only linear programs"


class CleanMps:
    """The lines of each section, with rows and columns renamed by their numbers."""

    def __init__(self) -> None:
        self.sense = ""
        self.notes: list[str] = []
        self.columns: dict[str, str] = {}
        self._rows: dict[str, str] = {}
        self._free_rows: list[str] = []
        self.constraints: dict[str, int] = {}
        self.tiny: dict[tuple[int, int], float] = {}
        self._lines: dict[str, list[str]] = {section: [] for section in SECTIONS[2:]}
        self._given: set[tuple[str, str]] = set()
        self._sets: dict[str, str] = {}
        self.negative_uppers: dict[str, int] = {}

    def text(self) -> str:
        lines = [line for section, body in self._lines.items() for line in (section, *body)]
        return "\n".join(["NAME", *lines, ""])

    def add(self, section: str, words: list[str], number: int) -> None:
        if section == "OBJSENSE":
            sense = " ".join(words).upper()
            if sense not in ("MIN", "MINIMIZE", "MINIMISE", "MAX", "MAXIMIZE", "MAXIMISE"):
                raise ValueError(f"OBJSENSE must be MIN or MAX, not {sense!r}")
            self._once("the section", section)
            self.sense = sense[:3]
        elif section == "ROWS":
            self._add_row(words)
        elif section == "COLUMNS":
            self._add_coefficients(words)
        elif section == "BOUNDS":
            self._add_bound(words, number)
        elif section in ("RHS", "RANGES"):
            self._add_limits(section, words)
        else:
            raise ValueError(f"expected the section ROWS, not {' '.join(words)[:40]!r}")

    def without_comment(self, line: str) -> str:
        """A $ in the place of a row's name opens a comment, as GLPK writes one."""
        for found in re.finditer(r"(?<=\s)\$\S*", line):
            if found[0] not in self._rows and len(line[: found.start()].split()) > 2:
                return line[: found.start()]
        return line

    def _add_row(self, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in ("N", "L", "G", "E"):
            raise ValueError("expected a row's type (N, L, G or E) and its name")
        kind, row = words[0].upper(), words[1]
        self._once("the row", row)
        self._rows[row] = f"r{len(self._rows)}"
        if kind == "N":
            self._free_rows.append(row)
        else:
            self.constraints[row] = len(self.constraints)
        self._lines["ROWS"].append(f" {kind} {self._rows[row]}")

    def _add_coefficients(self, words: list[str]) -> None:
        if "'MARKER'" in words:
            raise ValueError(_NOT_LINEAR)
        column = words[0]
        if column in self.columns and column != next(reversed(self.columns)):
            raise ValueError(f"the lines of column {column!r} must stand together")
        name = self.columns.setdefault(column, f"c{len(self.columns)}")
        for row, word in self._pairs(words[1:]):
            self._once(f"in column {column!r}, the row", row)
            value = real(word)
            if 0 < abs(value) <= _TINY and row in self.constraints:
                self.tiny[self.constraints[row], len(self.columns) - 1], value = value, 0.0
            self._lines["COLUMNS"].append(f" {name} {self._rows[row]} {value!r}")

    def _add_limits(self, section: str, words: list[str]) -> None:
        # The first N row is the objective. Its right-hand side is minus the constant.
        unused = self._free_rows[1:] if section == "RHS" else self._free_rows
        for row, word in self._pairs(self._without_set(section, words, len(words) % 2 == 1)):
            self._once(f"in {section}, the row", row)
            if row not in unused:
                self._lines[section].append(f" set {self._rows[row]} {_limit(word)!r}")

    def _add_bound(self, words: list[str], number: int) -> None:
        kind, rest = words[0].upper(), words[1:]
        if kind in ("BV", "LI", "UI", "SC", "SI"):
            raise ValueError(_NOT_LINEAR)
        valued = kind in ("LO", "UP", "FX")
        if kind not in _SIDES_OF_BOUND or not 1 + valued <= len(rest) <= 3:
            raise ValueError("expected LO, UP or FX, a column and a value; or FR, MI or PL")
        column, *value = self._without_set("BOUNDS", rest, len(rest) > 1 + valued)
        if column not in self.columns:
            raise ValueError(f"column {column!r} is not in COLUMNS, or its value is missing")
        for side in _SIDES_OF_BOUND[kind]:
            self._once(f"the {side} bound of", column)
        limit = repr(_limit(value[0])) if valued else ""
        self._lines["BOUNDS"].append(f" {kind} set {self.columns[column]} {limit}")
        if ("the lower bound of", column) in self._given:
            self.negative_uppers.pop(column, None)
        elif limit.startswith("-") and float(limit):
            self.negative_uppers[column] = number

    def _pairs(self, words: list[str]) -> list[tuple[str, str]]:
        if len(words) not in (2, 4):
            raise ValueError("expected a name, then one or two pairs of a row and a value")
        for row in words[::2]:
            if row not in self._rows:
                raise ValueError(f"row {row!r} is not in ROWS")
        return list(zip(words[::2], words[1::2], strict=True))

    def _without_set(self, section: str, words: list[str], named: bool) -> list[str]:
        if named and self._sets.setdefault(section, words[0]) != words[0]:
            first = self._sets[section]
            raise ValueError(f"{section} holds a second set, {words[0]!r}, after {first!r}")
        return words[named:]

    def _once(self, what: str, name: str) -> None:
        if (what, name) in self._given:
            raise ValueError(f"{what} {name!r} is given twice")
        self._given.add((what, name))


def _limit(word: str) -> float:
    return _INFINITY.get(word.lower().removeprefix("+")) or real(word)
