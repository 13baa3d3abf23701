"""The pytest plugin. It loads in every pytest run, so it imports nothing numerical."""

import sys
from collections.abc import Generator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from .. import atomic
from ..errors import InputError
from ..shared_names import YoursFirst
from ._suite import PAGE


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("optcheck")
    group.addoption("--optcheck-report", metavar="FILE", help="write the findings as markdown")
    group.addoption(
        "--optcheck-seed", metavar="N", type=seed, default=0, help="try other generated cases"
    )


def seed(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    def remove() -> None:
        with suppress(ValueError):
            sys.meta_path.remove(finder)

    finder: Any = YoursFirst()
    sys.meta_path.insert(0, finder)
    early_config.add_cleanup(remove)


def pytest_configure(config: pytest.Config) -> None:
    if (report := config.getoption("optcheck_report")) and not hasattr(config, "workerinput"):
        path = config.invocation_params.dir / report
        if path.is_dir() or path.suffix == ".py":
            raise pytest.UsageError(f"--optcheck-report needs a markdown file, not {report}")
        try:
            atomic.require_apart({"--optcheck-report": path}, [])
        except InputError as error:
            raise pytest.UsageError(str(error)) from None
        config.pluginmanager.register(_Report(path))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item,
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if report.when == "call" and PAGE in item.stash:
        # On the report, the page also reaches the main process from pytest-xdist's workers.
        report.optcheck_page = list(item.stash[PAGE])  # type: ignore[attr-defined]
    return report


class _Report:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.pages: dict[str, str] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if page := getattr(report, "optcheck_page", None):
            self.pages[page[0]] = page[1]

    def pytest_sessionfinish(self) -> None:
        if self.pages:
            text = "\n".join(page for _, page in sorted(self.pages.items()))
            try:
                atomic.write_through(self.path, text)
            except (InputError, OSError) as error:
                pytest.exit(f"optcheck report: {error}", pytest.ExitCode.INTERRUPTED)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        outcome = f"written to {self.path}" if self.pages else "not written, since no suite ran"
        terminalreporter.write_line(f"optcheck report: {outcome}")
