import pytest

from optcheck.languages.octave.choosing import choose
from optcheck.languages.octave.source import parse
from optcheck.languages.problem import Unusable


def test_the_solver_is_found_by_its_own_name_or_its_files():
    def chosen(files):
        choice = choose({n: parse(text) for n, text in files.items()}, "golden_section", near=True)
        return choice.file, choice.function.name, bool(choice.deviations)

    body = "(f, a, b, tol)\nx = a;\n"
    assert chosen({"golden_section.m": f"function x = zp{body}"})[1:] == ("zp", False)
    assert chosen({"a.m": f"function x = goldenSection{body}"})[1:] == ("goldenSection", False)
    starter = f"function x = golden_section(f, a, b, tol)\n{'% Help. ' * 9000}\n"
    files = {"a.m": starter + "error('to do');\nend", "b/c.m": starter + "x = a + tol;\nend"}
    assert chosen(files)[0] == "b/c.m"
    demo = f"function demo\ngss(1);\nfunction x = gss{body}"
    assert chosen({"a.m": demo})[1:] == ("gss", True)
    with pytest.raises(Unusable, match=r"a\.m has zp\(f, a, b, tol\)"):
        chosen({"a.m": f"function x = zp{body}", "golden_section.m": "x = 1;"})


def test_bfgs_is_found_for_the_general_method():
    sources = {"BFGS.m": parse("function x = BFGS(f, x)\nx = f(x);")}
    assert choose(sources, "bfgs_general", near=True).function.name == "BFGS"
