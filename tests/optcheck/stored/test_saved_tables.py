"""Tables as pandas and R save or print them give the clean problem, or say what is in doubt."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from optcheck.errors import InputError
from optcheck.stored.kinds import KINDS
from optcheck.stored.loading import load

from ...conftest import AT_LENGTH
from .tables.by_pandas import LABELS, WRITERS
from .tables.problems import FRACTIONAL, WHOLE, arrays

BY_R = json.loads((Path(__file__).parent / "tables" / "by_r.json").read_text(encoding="utf-8"))
CURE = re.compile(r"add --|[Ss]ave it|save the array|the line `sep=")
UNWRITABLE = re.compile(r"quarters: to_json, split|reset_index: to_json, table")
# With these labels or writers, a file cannot always tell its numbering from its data.
DOUBTFUL_LABELS = re.compile(r"saved t|reset_index|two levels|both from one|fractional index")
DOUBTFUL_WRITERS = re.compile(r"no header|no index_label|stripped|%g|to_string$")


def outcome(problems, kind, text_of, answer):
    """`right`, or the words in which the doubt is named."""
    clean = problems[kind]
    names = [name for name in clean if name != "lam" and (answer or name != "x")]
    for name in names:
        Path(f"{name}.txt").write_text(text_of(name), encoding="utf-8")
    arguments = [f"{name}={name}.txt" for name in names] + ["lam=1"] * (kind == "lasso")
    try:
        stored = load(KINDS[kind], arguments, answer=answer)
    except InputError as error:
        return str(error)
    wrong = [name for name in names if not np.array_equal(stored.values[name], clean[name])]
    for name in wrong:
        assert f"{name}.txt" in " ".join(stored.doubts), f"{name} is misread in silence"
    return " ".join(stored.doubts) if wrong else "right"


def trials(turn):
    """Every kind under both commands; in a quick run one of the six, each in its turn."""
    every = [(kind, answer) for answer in (False, True) for kind in FRACTIONAL]
    return every if AT_LENGTH else [every[turn % len(every)]]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("turn", "labels"), list(enumerate(LABELS)))
def test_pandas(turn, labels):
    """A quick run takes every third writer."""
    for k, (writer, write) in enumerate(WRITERS.items(), turn):
        if (not AT_LENGTH and k % 3) or UNWRITABLE.fullmatch(f"{labels}: {writer}"):
            continue
        for problems in (FRACTIONAL, WHOLE) if AT_LENGTH else (FRACTIONAL,):
            for kind, answer in trials(k // 3 + turn):

                def text_of(name, write=write, clean=problems[kind]):
                    return write(LABELS[labels](clean[name]))

                found = outcome(problems, kind, text_of, answer)
                doubtful = DOUBTFUL_LABELS.search(labels) or DOUBTFUL_WRITERS.search(writer)
                if found != "right":
                    assert doubtful or problems is WHOLE, (writer, kind, found)
                    assert CURE.search(found), (writer, kind, found)


@pytest.mark.parametrize("form", [form for form in BY_R if form != "print, tibble"])
def test_r(form):
    texts = dict(zip(arrays(FRACTIONAL), BY_R[form], strict=True))
    for kind, answer in {("lasso", False), *trials(len(form))}:
        found = outcome(FRACTIONAL, kind, lambda name, kind=kind: texts[f"{kind} {name}"], answer)
        assert "write.csv" in found if form == "dput, data frame" else found == "right"


@pytest.mark.parametrize("kind", FRACTIONAL)
@pytest.mark.parametrize("writer", ["to_csv, no index", "print"])
def test_both_commands_print_the_clean_result(run, kind, writer):
    arguments = {}
    for name, array in FRACTIONAL[kind].items():
        Path(name).write_text(
            str(array) if name == "lam" else WRITERS[writer](LABELS["series"](array))
        )
        arguments[name] = f"{name}={name}", f"'{name}={array.tolist()}'"
    for command in ("solve", "certify"):
        given = [pair for name, pair in arguments.items() if name != "x" or command == "certify"]
        saved, typed = (run(f"{command} {kind} {' '.join(x)}", 0) for x in zip(*given, strict=True))
        assert saved.strip().split("\n\n")[1:4] == typed.strip().split("\n\n")[1:4]
