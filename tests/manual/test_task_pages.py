"""Every task has its place in the manual, with a solver that is right."""

import re
import runpy

import pytest

from oracles.suites import TASKS, run_suite

from .pages import ROOT, blocks, text
from .reader import importing_from, save

DOCS = ROOT / "docs"
INDEX = re.findall(r"^\| \[.*?\]\((tasks/.*?)\).*\| (`.*`) \|$", text(DOCS / "suites.md"), re.M)
PAGE_OF = {name: DOCS / page for page, names in INDEX for name in re.findall(r"`(.*?)`", names)}


def test_the_index_has_every_task_and_every_page():
    assert set(PAGE_OF) == {name for name in TASKS if not name.startswith("course-")}
    assert set(PAGE_OF.values()) == set((DOCS / "tasks").glob("*.md"))


def is_checked_by_a_command(name):
    """Such a solver is not checked again here."""
    shown = [block.code for block in blocks(PAGE_OF[name]) if block.shown.startswith("Passed")]
    return any(code.startswith(f"optcheck check {name} ") for code in shown)


@pytest.mark.parametrize("name", [name for name in PAGE_OF if not is_checked_by_a_command(name)])
def test_the_solver_on_a_page_passes_its_suite(name, tmp_path):
    function = TASKS[name].function
    files = [block for block in blocks(PAGE_OF[name]) if block.file]
    for block in files:
        save(block, tmp_path)
    (file,) = [block.file for block in files if f"\ndef {function}(" in block.code]
    with importing_from(tmp_path):
        solver = runpy.run_path(str(tmp_path / file))[function]
    assert run_suite(name, solver)


@pytest.mark.parametrize("page", sorted(set(PAGE_OF.values())), ids=lambda page: page.name)
def test_the_checks_that_a_page_blames_exist(page):
    checks = {p.name for name in PAGE_OF if PAGE_OF[name] == page for p in TASKS[name].properties}
    tables = re.findall(r"^\| The mistake \| The check.*?\n\n", text(page) + "\n", re.M | re.S)
    blamed = re.findall(r"^\| .*? \| `([\w-]+)` \|", "".join(tables), re.M)
    assert blamed
    assert set(blamed) <= checks
