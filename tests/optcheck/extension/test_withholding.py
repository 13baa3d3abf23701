import pytest

from optcheck.errors import InputError
from optcheck.extension.withholding import without_hidden
from oracles.suites.engine import cases

from .builders import ROOT, extension

FILE = f'''
"""SECRET"""
import math as SECRET_math  # SECRET
{ROOT}
more = [Case(a=9)]
more.append(Case(a=16))

def SECRET_helper(a):
    return SECRET_math.sqrt(a)

@root.check([Case(a=12345), drawn], aspect="method", title="SECRET")
def exact(solve, case):
    "SECRET"
    expect(solve(case) == SECRET_helper(case.a))

@root.check(more)
def positive(solve, case):
    "t ≥ 0."
    expect(solve(case) >= 0)

later = existing_task("brent")
later.problem("SECRET", f=lambda t: t * t, a=-1, b=12345)

if __name__ == "__main__":
    more = "SECRET"
'''


def test_only_what_the_visible_checks_need_goes_out():
    whole = extension(FILE)
    public = without_hidden(whole, {"root": {"exact"}})
    assert "SECRET" not in public.source
    assert "12345" not in public.source
    assert public.names == ["root"]

    def seen(task):
        return {p.name: (p.aspect, repr(cases(p.pool, 5))) for p in task.properties}

    assert seen(public.task("root")) == seen(whole.task("root")) | {"exact": ("method", "()")}


def test_a_hidden_problem_leaves_the_visible_ones_of_its_task():
    text = """
    brent = existing_task("brent")
    brent.problem("open", f=lambda t: t * t, a=-1, b=2)
    brent.problem("closed", f=lambda t: t**4, a=-1, b=12345)
    """
    public = without_hidden(extension(text), {"brent": {"closed", "smooth"}})
    assert "12345" not in public.source
    assert [p.name for p in public.task("brent").properties][-2:] == ["open", "closed"]


def test_a_task_whose_only_line_is_hidden_still_has_its_points_set_apart():
    text = "\nexisting_task('brent').problem('closed', f=lambda t: t**4, a=-1, b=12345)"
    public = without_hidden(extension(text), {"brent": {"closed"}})
    assert "12345" not in public.source
    assert public.task("brent").properties[-1].name == "closed"


@pytest.mark.parametrize(
    "text",
    [
        FILE.replace("expect(solve(case) >= 0)", "exact(solve, case)"),
        FILE.replace("more = [Case(a=9)]", "more, rest = [Case(a=9)], Case(a=12345)").replace(
            "[Case(a=12345), drawn]", "rest"
        ),
        ROOT + "for name in ('exact', 'open'):\n"
        "    def check(solve, case):\n        'Any.'\n        solve(case)\n"
        "    check.__name__ = name\n    root.check(drawn)(check)\n",
    ],
    ids=["called", "one-statement", "loop"],
)
def test_a_hidden_check_that_cannot_be_cut_out_stops_the_kit(text):
    with pytest.raises(InputError, match=r"line \d+: the kit cannot leave out exact"):
        without_hidden(extension(text), {"root": {"exact"}})


def _two(before, between="", hidden="cs"):
    check = "\n@root.check({})\ndef {}(solve, case):\n    'Any.'\n    expect(solve(case) > 0)\n"
    parts = ROOT, before, check.format("cs", "shown"), between, check.format(hidden, "exact")
    return extension("".join(parts))


@pytest.mark.parametrize(
    ("before", "between"),
    [
        ("cs = [Case(a=1)]", "cs = [Case(a=12345)]"),
        ("cs = [Case(a=12345)]\ncs = [Case(a=1)]", ""),
        ("def cs(draw): return Case(a=1)", "def cs(draw): return Case(a=12345)"),
        ("cs = Case(a=np.sqrt(1))", "np.testing.assert_allclose(12345, 12345)"),
        ("def half(a): return a / 2\ncs = Case(a=half(2))", "half(12345)"),
    ],
)
def test_another_use_of_a_name_stays_behind(before, between):
    assert "12345" not in without_hidden(_two(before, between), {"root": {"exact"}}).source


@pytest.mark.parametrize(
    ("before", "hidden"),
    [
        ("ns = [1, 12345]\ncs = [Case(a=a) for a in ns[:1]]", "Case(a=ns[1])"),
        ("a, b = 1, 12345\ncs = Case(a=a)", "Case(a=b)"),
        ("D = {'open': 1, 'shut': 12345}\ncs = Case(a=D['open'])", "Case(a=D['shut'])"),
        ("class K:\n    one, two = 1, 12345\ncs = Case(a=K.one)", "Case(a=K.two)"),
    ],
)
def test_hidden_data_beside_visible_data_stop_the_kit(before, hidden):
    with pytest.raises(InputError, match="the kit cannot leave out exact"):
        without_hidden(_two(before, hidden=hidden), {"root": {"exact"}})


def test_a_kit_whose_visible_cases_would_differ_is_refused():
    before = "cs = [Case(a=1)]\ndef fill(): cs.append(Case(a=2))\nfill()"
    with pytest.raises(InputError, match="would give shown other cases"):
        without_hidden(_two(before, hidden="Case(a=3)"), {"root": {"exact"}})


def test_every_check_of_a_task_may_be_hidden():
    assert "drawn" not in without_hidden(extension(ROOT), {"root": {"squares"}}).source
