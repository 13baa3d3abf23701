"""A lab's page in the making: text, tables, figures, numbers, claims and certificates."""

import csv
import io
import sys
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, fields
from typing import Any, TypeVar

import numpy as np
from matplotlib.figure import Figure
from tqdm import tqdm

from .. import plots
from ..reporting import markdown
from .certificates import Certificates
from .claim import Claim
from .words import number, tally

CSV_FORMAT = 1
_MOST_FAILURES = 20
Item = TypeVar("Item")


@dataclass
class Page:
    name: str
    seed: int = 0
    full: bool = False
    certificates: Certificates = field(default_factory=Certificates)
    claims: list[Claim] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    """By their paths from the page's folder."""
    _blocks: list[str] = field(default_factory=list)

    def rng(self, *key: object) -> np.random.Generator:
        """A stream for each key, so that an instance is the same whatever else is run."""
        return np.random.default_rng([self.seed, zlib.crc32(repr(key).encode())])

    def track(self, items: Iterable[Item], what: str) -> Iterable[Item]:
        """The items, with a progress bar on a terminal and one line in a log."""
        if not sys.stderr.isatty():
            sys.stderr.write(f"{self.name}: {what}\n")
            return items
        return tqdm(list(items), f"{self.name}: {what}", leave=False)

    def heading(self, title: str, level: int = 2) -> None:
        self._blocks.append(f"{'#' * level} {title}")

    def text(self, *paragraphs: str) -> None:
        self._blocks += map(_prose, paragraphs)

    def bullets(self, *items: str) -> None:
        self._blocks.append("\n".join(f"- {_prose(item)}" for item in items))

    def formulas(self, *lines: str) -> None:
        self._blocks.append(markdown.code("\n".join(lines), "text"))

    def table(
        self, headers: Sequence[object], rows: Iterable[Sequence[object]], name: str | None = None
    ) -> None:
        """With a name, the table is also written as CSV, unrounded."""
        rows = list(rows)
        self._blocks.append(_table(headers, rows))
        if name:
            self._csv(name, headers, rows)

    def figure(self, name: str, figure: Figure, description: str) -> None:
        plots.save(figure, image := io.BytesIO())
        self.files[f"{self.name}/{name}.png"] = image.getvalue()
        self._blocks.append(f"![{description}]({self.name}/{name}.png)")

    def records(self, name: str, records: Sequence[Any]) -> None:
        """Write dataclasses as CSV."""
        self._csv(name, [column.name for column in fields(records[0])], map(astuple, records))

    def curves(self, name: str, columns: Sequence[str], runs: Mapping[str, Any]) -> None:
        """Write as CSV each labelled run's entries, which are numbers or rows of numbers."""
        rows = [
            (label, k, *np.atleast_1d(entry))
            for label, entries in runs.items()
            for k, entry in enumerate(entries)
        ]
        self._csv(name, ["run", "iteration", *columns], rows)

    def conclude(self, claims: Iterable[Claim]) -> None:
        self.heading("Claims")
        if self.certificates.faults:
            self.text("Some runs failed, and are listed at the end. These verdicts include them.")
        for claim in claims:
            self.claims.append(claim)
            self._blocks.append(
                f"*{_prose(claim.statement)}* **{_prose(claim.verdict)}** {_prose(claim.evidence)}"
            )

    def render(self, title: str) -> str:
        command = f"optcheck study {self.name} --seed {self.seed}" + " --full" * self.full
        failures = sorted(self.certificates.failures, key=lambda failure: not failure.fault)
        listed = [(f.run, f.outcome, f.reason) for f in failures[:_MOST_FAILURES]]
        unlisted = len(failures) - len(listed)
        links = [f"[{path.split('/')[1]}]({path})" for path in self.files if path.endswith(".csv")]
        return markdown.page(
            f"# {title}",
            f"Made by `{command}`. {self.certificates.summary}",
            *self._blocks,
            "## Certificates and data",
            "Each final answer was judged by `oracles`, which shares no code with the solvers. "
            + ("These runs have no certificate:" if failures else "All passed."),
            _table(["Run", "Outcome", "Why"], listed) if failures else None,
            f"There are {unlisted} more." if unlisted else None,
            f"The numbers, as CSV in format {CSV_FORMAT}: {', '.join(links)}.",
        )

    def _csv(self, name: str, headers: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
        writer = csv.writer(text := io.StringIO(), lineterminator="\n")
        writer.writerow(headers)
        writer.writerows(map(_field, row) for row in rows)
        # Without the byte-order mark a spreadsheet misreads α and ‖.
        self.files[f"{self.name}/{name}.csv"] = text.getvalue().encode("utf-8-sig")


def _field(value: object) -> object:
    if isinstance(value, tuple):
        return tally(value)
    return f"{value:.12g}" if isinstance(value, float) else value


def _prose(text: str) -> str:
    """One line, in which the star of x* starts no emphasis."""
    return " ".join(text.split()).replace("*", r"\*")


def _table(headers: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    head, *body = ([markdown.text(number(cell)) for cell in row] for row in (headers, *rows))
    return markdown.table(head, body)
