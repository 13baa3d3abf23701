"""What is public must keep working for ever, so each name has its place in the manual."""

import re
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

DOCS = Path(__file__).parents[1] / "docs"
PAGES = {page: page.read_text(encoding="utf-8") for page in DOCS.rglob("*.md")}
SECTION = PAGES.pop(DOCS / "architecture.md").split("## What is public")[1].split("\n## ")[0]
MODULES = re.findall(r"`((?:reference|oracles|optcheck)[.\w]*)`", SECTION)
CODE = " ".join(re.findall(r"```.*?```|`.*?`", "\n".join(PAGES.values()), re.DOTALL))


def public_names(module):
    for name in module.__all__:
        yield name
        if isinstance(value := getattr(module, name), ModuleType):
            yield from public_names(value)


@pytest.mark.parametrize("module", MODULES)
def test_the_manual_names_all_that_is_public(module):
    assert set(public_names(import_module(module))) - set(re.findall(r"\w+", CODE)) == set()
