import pytest

from optcheck.languages.octave.choosing import choose
from optcheck.languages.octave.signature import fit
from optcheck.languages.octave.source import parse
from optcheck.loading.problem import Unusable

CG = ("A", "b", "x0", "tol", "max_iter")
XS = ("x", "status")


def fitted(header, fields=XS):
    return fit(parse(f"function {header}\nend").functions[0], CG, fields)


@pytest.mark.parametrize(
    ("parameters", "places"),
    [
        ("M, v, start, e, N", (0, 1, 2, 3, 4)),
        ("A, b, x0, tol, maxIter, verbose", (0, 1, 2, 3, 4)),
        ("A, b, varargin", (0, 1, 2, 3, 4)),
        ("A, b, ~, tol, maxit", (0, 1, 2, 3, 4)),
        ("A, b, tol, ...\n maxit, x0", (0, 1, 3, 4, 2)),
        ("A, rhs, x0, eps", (0, 1, 2, 3)),
    ],
)
def test_arguments_go_by_place_unless_their_names_say_otherwise(parameters, places):
    found = fitted(f"[x, status] = cg({parameters})")
    assert found.arguments == places
    assert bool(found.deviations) == (places != (0, 1, 2, 3, 4))


@pytest.mark.parametrize(
    ("outputs", "fields", "values", "result", "deviates"),
    [
        ("x", XS, [[1.0]], [1.0], False),
        ("[x, iter]", XS, [[1.0]], [1.0], False),
        ("[u s history]", XS, [1.0, "stalled"], {"x": 1, "status": "stalled"}, False),
        ("[x, fval, exitflag]", XS, [1.0, 2.0, -2.0], {"x": 1, "status": "infeasible"}, True),
        ("[x, H]", (*XS, "hess_inv"), [1.0, 2.0], {"x": 1, "hess_inv": 2}, True),
        ("r", (*XS, "hess_inv"), [{"x": 1.0, "H": 2.0}], {"x": 1, "hess_inv": 2}, False),
        ("[lo, hi]", ("a", "b"), [1.0, 2.0], {"a": 1, "b": 2}, False),
        ("[hit, p]", ("point",), [False, [0.0] * 3], None, True),
        ("[hit, p]", ("point",), [True, [0.0] * 3], {"point": [0.0] * 3}, True),
    ],
)
def test_outputs_are_read_as_the_contracts_fields(outputs, fields, values, result, deviates):
    found = fitted(f"{outputs} = cg(A, b, x0, tol, max_iter)", fields)
    assert found.read(values) == result
    assert bool(found.deviations) == deviates


def test_a_number_is_a_flag_only_if_its_name_says_how_to_read_it():
    assert fitted("[x, converged] = cg(A)").read([1.0, 0.0])["status"] is False
    assert type(fitted("[x, flag] = cg(A)").read([1.0, 0.0])["status"]) is float


def test_the_solver_is_found_by_its_own_name_or_its_files():
    def chosen(files):
        choice = choose({n: parse(text) for n, text in files.items()}, "golden_section", near=True)
        return choice.file, choice.function.name, bool(choice.deviations)

    body = "(f, a, b, tol)\nx = a;\n"
    assert chosen({"golden_section.m": f"function x = zp{body}"})[1:] == ("zp", False)
    assert chosen({"a.m": f"function x = goldenSection{body}"})[1:] == ("goldenSection", False)
    starter = f"function x = golden_section(f, a, b, tol)\n{'% Help. ' * 9000}\n"
    files = {"a.m": starter + "error('to do');\nend", "b/c.m": starter + "x = a;\nend"}
    assert chosen(files)[0] == "b/c.m"
    demo = f"function demo\ngss(1);\nfunction x = gss{body}"
    assert chosen({"a.m": demo})[1:] == ("gss", True)
    with pytest.raises(Unusable, match=r"a\.m has zp\(f, a, b, tol\)"):
        chosen({"a.m": f"function x = zp{body}", "golden_section.m": "x = 1;"})
