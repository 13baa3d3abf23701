"""A program that was written against a release keeps working."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

from ..test_public import DOCS, MODULES
from .surface import surface

LISTS = sorted(Path(__file__).parent.glob("*.txt"))


@cache
def today():
    return surface(MODULES)


def still_serves(name, old, new):
    if " " in name or not old:
        return set(old) <= set(new)
    placed, bare = old[: old.index("*")], [word.rstrip("=") for word in new]
    in_place = [word.rstrip("=") for word in placed] == bare[: len(placed)]
    accepted = all(word in new or f"{word}=" in new for word in old)
    return in_place and accepted and all(word in old or word.endswith("=") for word in new)


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.stem)
def test_every_name_argument_option_and_check_of_a_release_is_still_there(path):
    lines = (line.partition(":") for line in path.read_text(encoding="utf-8").splitlines())
    released = {name: words.split() for name, _, words in lines}
    assert released.keys() - today().keys() == set()
    assert [n for n, old in released.items() if not still_serves(n, old, today()[n])] == []


@pytest.mark.parametrize("new", ["b a *", "a b *", "a * b=", "a b= * c"])
def test_a_moved_or_newly_required_argument_is_a_break(new):
    assert still_serves("f", ["a", "b=", "*"], ["a=", "b=", "c=", "*", "d="])
    assert not still_serves("f", ["a", "b=", "*"], new.split())


def test_the_manual_and_the_examples_import_only_what_is_public():
    pages = [DOCS.parent / "README.md", *DOCS.rglob("*.md"), *DOCS.parent.glob("examples/*/*.py")]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    imported = set()
    for line in re.findall(
        r"(?m)^ *((?:from|import) (?:optcheck|oracles|reference)\b[\w ,.]*)$", text
    ):
        [found] = ast.parse(line).body
        module = f"{found.module}." if isinstance(found, ast.ImportFrom) else ""
        imported |= {module + alias.name for alias in found.names}
    assert len(imported) > 10
    known = {name[: dot.start()] for name in today() for dot in re.finditer(r"\.|$", name)}
    assert imported - known == set()
