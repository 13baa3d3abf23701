import pytest

from optcheck.studies.words import fractions, number, span


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1375, "1375"),
        (1375.0, "1375"),
        (100000.0, "100000"),
        (50309.2, "5.03e4"),
        (1e10, "1e10"),
        (1e-10, "1e−10"),
        (-2.5e-100, "−2.5e−100"),
        (9.96e-6, "9.96e−6"),
        (-0.0, "0"),
        (0.01, "0.01"),
        (None, ""),
    ],
)
def test_number(value, text):
    assert number(value) == text


def test_span():
    assert (span([3, 1, 2]), span([1.0, 1.0001])) == ("1 to 3", "1")


def test_fractions_are_used_only_where_they_fit():
    assert fractions([0.25, -1.5]) == "(1, −6) / 4"
    assert fractions([2**0.5, 1]) == "(1.414214, 1)"
