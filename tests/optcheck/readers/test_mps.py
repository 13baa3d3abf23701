import numpy as np
import pytest

from optcheck.readers.mps import read_mps

MODEL = """\
NAME          SMALL
ROWS
 N  COST
 L  MOST
 G  LEAST
 E  SUM
COLUMNS
    X         COST      1.5            MOST      2
    X         SUM       1
    Y         COST      -2             LEAST     3
    Y         SUM       1
RHS
    RHS       MOST      8              LEAST     6
    RHS       SUM       5              COST      -7
BOUNDS
 UP BND       X         4
ENDATA
"""
INF = np.inf


def listed(model):
    return [(a.toarray() if hasattr(a, "toarray") else a).tolist() for a in model.arguments]


@pytest.mark.parametrize(
    "content",
    [
        MODEL,
        MODEL.lower(),
        "\n".join("\t".join(line.split()) for line in MODEL.splitlines()),
        MODEL.replace("ROWS", "* comment\n   * comment\nROWS") + "notes at the end",
        MODEL.replace("    RHS ", "        ").replace("BND", "   "),
        MODEL.replace("MOST", "M ST").replace("X  ", "X 1"),
        MODEL.replace("MOST", "M ST").replace("ROWS", "OBJSENSE\n  MIN\nROWS"),
        MODEL.replace("Y   ", "NAME"),
        MODEL.replace("Y ", "*Y"),
        MODEL.replace(" L ", " N  SPARE\n L ").replace("RHS\n", " Y SPARE 9\nRHS\n RHS SPARE 1\n"),
    ],
    ids=range(10),
)
def test_every_spelling_gives_the_same_program(saved, content):
    model = read_mps(saved(content))
    assert listed(model) == [
        [1.5, -2],
        [[2, 0], [0, -3]],
        [8, -6],
        [[1, 1]],
        [5],
        [[0, 4], [0, INF]],
    ]
    assert (model.objective(1.0), model.maximize) == (8, False)


@pytest.mark.parametrize("sense", ["OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE", "objsense\nmax"])
def test_a_maximum_is_restated_as_a_minimum(saved, sense):
    model = read_mps(saved("*SENSE:Maximize\n" + MODEL.replace("ROWS", f"{sense}\nROWS")))
    assert model.c.tolist() == [-1.5, 2]
    assert (model.objective(1.0), model.maximize, model.names) == (6, True, ("X", "Y"))


@pytest.mark.parametrize(
    ("kind", "width", "low", "high"),
    [
        ("L", 2, 3, 5),
        ("L", -2, 3, 5),
        ("G", 2, 5, 7),
        ("G", -2, 5, 7),
        ("E", 2, 5, 7),
        ("E", -2, 3, 5),
    ],
)
def test_ranges(saved, kind, width, low, high):
    content = f"ROWS\n N C\n {kind} R\nCOLUMNS\n X R 1\nRANGES\n R {width}\nRHS\n R 5\nENDATA"
    assert listed(read_mps(saved(content)))[1:3] == [[[1], [-1]], [high, -low]]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("FR B X", [-INF, INF]),
        ("MI B X", [-INF, INF]),
        ("PL B X", [0, INF]),
        ("FX B X -2", [-2, -2]),
        ("UP B X 0", [0, 0]),
        ("UP B X -1\n MI B X", [-INF, -1]),
        ("LO B X -Inf\n UP B X 1e30", [-INF, INF]),
        ("LO B X 3\n UP B X 2", [3, 2]),
    ],
)
def test_bounds(saved, lines, expected):
    model = read_mps(saved(MODEL.replace("UP BND       X         4", lines)))
    assert model.bounds[0].tolist() == expected


@pytest.mark.parametrize("value", [6e-17, 1e-9, 1e-8, 2e-8, 1e25])
def test_extreme_coefficients_are_kept(saved, value):
    model = read_mps(
        saved(MODEL.replace("LEAST     3", f"LEAST {value}").replace("1.5", f"{value}"))
    )
    assert model.A_ub.toarray().tolist() == [[2, 0], [0, -value]]
    assert model.c[0] == value


def test_no_constraints_or_no_objective(saved):
    assert listed(read_mps(saved("ROWS\n N C\nCOLUMNS\n X C 2\nENDATA")))[:5] == [
        [2],
        [],
        [],
        [],
        [],
    ]
    model = read_mps(saved("ROWS\n E R\nCOLUMNS\n X R 2\n Y R 0\nENDATA"))
    assert listed(model)[:5] == [[0, 0], [], [], [[2, 0]], [0]]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("ENDATA", "", None, "cut short"),
        ("ENDATA", "QUADOBJ\n X X 1\nENDATA", 17, "'QUADOBJ' is not a section"),
        ("ENDATA", "ENDATA\nNAME SMALL\nQUADOBJ\n X X 1\nENDATA", 18, "follows ENDATA"),
        ("NAME ", "*SENSE:Maximize\nNAME ", 1, "OBJSENSE MAX"),
        ("ROWS", "OBJSENSE BEST\nROWS", 2, "MIN or MAX"),
        ("ROWS", "OBJSENSE MAX\n MIN\nROWS", 3, "given twice"),
        (" G  LEAST", " G  MOST", 5, "'MOST' is given twice"),
        (" G  LEAST", " Q  LEAST", 5, "row's type"),
        ("1.5", "1,5", 8, "decimal point"),
        ("X         SUM", "X         SUN", 9, "'SUN' is not in ROWS"),
        ("X         SUM ", "X         MOST", 9, "given twice"),
        ("Y         SUM", "X         SUM", 11, "must stand together"),
        ("COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'", 8, "integer variables"),
        ("RHS       SUM", "OTHER     SUM", 14, "second set"),
        ("SUM       5   ", "SUM       1e30", None, "HiGHS refuses"),
        ("UP", "BV", 16, "integer variables"),
        ("X         4", "Z         4", 16, "'Z' is not in COLUMNS"),
        ("X         4", "X", 16, "value is missing"),
        ("X         4", "X         -4", 16, "negative upper bound"),
    ],
)
def test_a_faulty_line_is_named(refused, old, new, line, cause):
    refused(read_mps, MODEL.replace(old, new), line, cause)
