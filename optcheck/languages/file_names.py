"""What a file's name tells about it."""

import re

NOTEBOOK_SUFFIXES = (".ipynb", ".ipynb.json", ".ipynb.txt")
PYTHON_SUFFIXES = (".py", ".py.txt", *NOTEBOOK_SUFFIXES)
SET_ASIDE = re.compile(
    r"(?i)(?<![^\W\d_])(old|backup|bak|copy|draft|tmp|temp|tests?|template|starter|archive|"
    r"checkpoint|kopia|копия|stare|untitled)(?![^\W\d_])"
)
PREFERRED = re.compile(r"(?i)solution|solver|submission|final|optimi[sz]ation")
SEVERAL = "If another file was meant, hand in only that one."


def is_python(name: str) -> bool:
    return name.lower().endswith(PYTHON_SUFFIXES)


def is_octave(name: str) -> bool:
    return name.lower().endswith(".m")


def rank(name: str) -> tuple[object, ...]:
    """Sorts first the files that are likeliest to hold a submission's final work."""
    return (
        bool(SET_ASIDE.search(name)),
        name.lower().endswith(NOTEBOOK_SUFFIXES),
        not PREFERRED.search(name.rpartition("/")[2]),
        name.count("/"),
        name.rpartition(".")[0],
    )
