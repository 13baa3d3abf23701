from dataclasses import replace

import pytest
from click.testing import CliRunner

import reference
from optcheck.cli import group
from optcheck.verify import catalogue, running
from optcheck.verify.families import linear_systems


@pytest.fixture
def small_family():
    dense = linear_systems.FAMILY.experiments[0]
    parts = tuple(replace(part, count=12) for part in dense.parts[2:4])
    return replace(linear_systems.FAMILY, experiments=(replace(dense, parts=parts),))


@pytest.fixture
def verify(monkeypatch, small_family):
    """The command, on one small family unless told otherwise, in this process."""

    def run(*arguments, families=(small_family,), processes=1):
        with monkeypatch.context() as patch:
            patch.setattr(catalogue, "FAMILIES", families)
            patch.setattr(running, "processes", lambda: processes)
            return CliRunner().invoke(
                group, ["verify", *map(str, arguments)], catch_exceptions=False
            )

    return run


@pytest.fixture
def sabotage(monkeypatch):
    """Make a reference solver return `change(result)`, a dict of fields, in place of its own.

    For a solver that returns a plain number, `change` gives that number.
    """

    def spoil(name, change):
        honest = getattr(reference, name)

        def solver(*arguments, **keywords):
            result = honest(*arguments, **keywords)
            changed = change(result)
            return replace(result, **changed) if isinstance(changed, dict) else changed

        monkeypatch.setattr(reference, name, solver)

    return spoil
