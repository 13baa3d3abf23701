"""The manual's examples run, and its links lead somewhere. tests/manual has the conventions."""

import re
from urllib.parse import unquote

import pytest

from .manual.pages import INSTALLS, MANUAL, README, ROOT, blocks, prose, text
from .manual.reader import follow

COMMAND = re.compile(r"(?:\$ )?(?:optcheck|pytest|python3?) ")
# Rewriting the reports in a fresh clone sets the old ones aside in optcheck-kept.
REPORTS = sorted(p for p in (ROOT / "reports").rglob("*.md") if "optcheck-kept" not in p.parts)
PLACEHOLDER = re.compile(r"\b[A-Z]{3,}\b|[\[…]")


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each([page for page in MANUAL if any(block.runs for block in blocks(page))])
def test_the_examples_run(page, tmp_path):
    if left_out := follow(page, tmp_path):
        pytest.skip("; ".join(left_out))


@each(MANUAL)
def test_no_command_stands_where_it_would_not_be_run(page):
    unrun = [block for block in blocks(page) if not (block.runs or block.file)]
    assert not {block.language for block in unrun} & {"bash", "console", "shell", "zsh"}
    lines = [line.strip() for block in unrun for line in block.code.splitlines()]
    lines += re.findall(r"^ {4,}(\S.*)", prose(page), re.MULTILINE)
    assert not [line for line in lines if INSTALLS.search(line)]
    assert not [line for line in lines if COMMAND.match(line) and not PLACEHOLDER.search(line)]


@each([page for page in MANUAL if page != README])
def test_beyond_the_readme_a_block_that_installs_only_adds_packages(page):
    """Such a block runs after the README's, and without the rest of its own page."""
    lines = [line for block in blocks(page) if block.installs for line in block.code.splitlines()]
    assert not [line for line in lines if not line.startswith("pip install ")]


def test_the_blocks_that_install_are_run_for_every_change():
    assert "\npython3 -m tests.manual\n" in text(ROOT / ".ci" / "run")
    assert "\nmake test\n" in text(ROOT / ".ci" / "run")
    assert "make test\n" in [block.code for block in blocks(README)]


def test_the_manuals_first_page_leads_to_every_other():
    first, pages = text(ROOT / "docs/README.md"), (ROOT / "docs").glob("*.md")
    assert [page.name for page in pages if f"]({page.name}" not in first] == ["README.md"]


@each([*MANUAL, *REPORTS])
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"(?<!\\)\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / unquote(path) if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
