# ruff: noqa: T201
import functools
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from pathlib import Path
from typing import NewType

import numpy as np
import pytest

import optcheck
import reference

from ...specimens import right

Vector = NewType("Vector", np.ndarray)
HOSTILE = "<script>alert(1)</script> $x$ ![a](b) ``` \x1b[31m"


def gd(grad, x0, lr=0.3, tol=1e-6, max_iter=1000):
    x = np.array(x0, float)
    for _ in range(max_iter):
        if np.linalg.norm(g := grad(x)) < tol:
            break
        x = x - lr * g
    return x


class Newton:
    def __init__(self):
        self.used, self.library = False, np

    def run(self, grad, hess, x0, tol):
        if self.used:
            raise RuntimeError("an object serves once")
        self.used, self.x = True, np.array(x0, float)
        while np.linalg.norm(grad(self.x)) > tol:
            self.x = self.x - np.linalg.solve(hess(self.x), grad(self.x))


def with_step(lr):
    return lambda grad, x0, tol: gd(grad, x0, lr, tol)


@pytest.mark.parametrize(
    ("solver", "task", "shown"),
    [
        (with_step(0.3), "gradient-descent", "(grad, x0, tol)"),
        (functools.partial(gd, lr=0.3), "gradient-descent", "gd(grad, x0, tol=tol, max_iter="),
        (Newton, "newton", "Newton().run(grad, hess, x0, tol)"),
        (Newton().run, "newton", "(grad, hess, x0, tol)"),
    ],
    ids=["closure", "partial", "class", "method"],
)
def test_any_callable_is_judged(check, solver, task, shown):
    result = check(solver, only="solves")
    assert (result.passed, result.task) == (True, task), result.details
    assert shown in result.details


def test_a_call_may_name_the_callers_variables(check):
    rate = 0.25  # noqa: F841
    result = check(gd, call="gd(grad, x0, rate, tol)", only="solves", seed=4)
    assert result.passed
    assert "constant, 0.25" in result.details
    assert "seed 4" in result.details


def test_another_form_is_one_finding_against_a_contract(check):
    def section(f, a, b, tol):
        return reference.golden_section(f, a, b, tol).x, "and more"

    assert check(reference.golden_section, "golden-section", only="smooth")
    (finding,) = check(section, "golden-section").findings
    assert 'optcheck.check(section, task="golden-section", own_terms=True)' in finding.hint


def test_a_function_without_its_source_is_seen_to_call_its_f(check):
    source = next(s for s in right() if s.task == "golden-section").source
    exec(source.replace("golden_section", "search"), namespace := {"__name__": "notebook"})
    result = check(namespace["search"], only="smooth")
    assert (result.passed, result.task) == (True, "golden-section"), result


def test_one_function_of_the_course_template_is_judged_alone(check):
    namespace = {"__name__": "notebook"}
    exec(next(s for s in right() if s.task == "course-lasso").source, namespace)
    result = check(namespace["lasso_duality_gap"], "course-lasso")
    assert result.passed
    assert "barrier_method_lasso." not in result.details


def test_a_solver_gets_what_surrounds_it_and_changes_none_of_it(check, monkeypatch, capsys):
    Path("rate.txt").write_text("0.3")
    Path("not_yet_imported.py").write_text("from numpy.linalg import norm")
    monkeypatch.syspath_prepend(Path.cwd())
    seen, lock, rate = [], threading.Lock(), functools.cache(lambda: open("rate.txt").read())  # noqa: PTH123, SIM115
    log = Path("log.txt").open("w")  # noqa: SIM115

    @np.errstate(all="ignore")
    def descend(grad, x0: Vector | None, tol):
        from not_yet_imported import norm

        with lock:
            seen.append(norm(Vector(x0)))
        print("loud", file=log)
        print("loud")
        Path("answer.txt").write_text("42")
        return gd(grad, x0, float(rate()), tol)

    with log, ThreadPoolExecutor() as thread:
        result = thread.submit(check, descend, only="solves").result()
    assert result.passed, result
    assert not seen
    assert not Path("log.txt").read_text()
    assert not Path("answer.txt").exists()
    assert capsys.readouterr() == ("", "")


def test_what_cannot_be_copied_is_no_finding(check):
    steps = (0.3 for _ in range(10**6))
    result = check(lambda grad, x0, tol: gd(grad, x0, next(steps), tol))
    assert (result.judged, result.passed, result.findings) == (False, False, ())
    assert "a generator, which cannot be copied" in str(result)


def test_a_call_that_does_not_fit_is_answered_in_python(check):
    result = check(lambda qq, ww: qq, "newton", own_terms=True)
    assert not result.judged
    assert re.search(r"call='checked_solver\(.*\)'", str(result))
    assert "--" not in str(result)


@pytest.mark.parametrize("task", [None, "gradient-descent"])
def test_an_endless_loop_is_a_finding(check, task):
    def solve(f, grad, x0, tol, max_iter):
        while True:
            try:  # noqa: SIM105
                sum(range(100))
            except:  # noqa: E722
                pass

    (finding,) = check(solve, task, seconds=0.05).findings
    assert "stopped after" in finding.actual
    assert "in solve" in finding.lines[-1]


def test_the_solvers_own_interrupt_reaches_the_caller(check):
    def solve(grad, x0):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check(solve)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("task", [None, "golden-section"])
def test_a_students_text_stays_text(check, task):
    def search(f, a, b, tol):
        print(f"{HOSTILE}\n" * 500)
        raise ValueError(HOSTILE)

    search.__name__ = HOSTILE
    result = check(search, task, only="smooth")
    page = Page(html := result._repr_html_())
    assert page.tags.isdisjoint({"script", "img", "a"})
    assert "ValueError: <script>alert(1)</script> $x$ ![a](b) ```" in page.text
    assert "mathjax_ignore" in html.partition(">")[0]
    assert "\x1b" not in html + str(result) + result.details
    assert page.text.count("alert") < 30


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ([np.ones(2)], {}, TypeError, "without calling it"),
        (["newton", gd], {}, TypeError, "must come first"),
        ([gd, gd], {}, TypeError, "takes the solver alone"),
        ([Newton()], {}, TypeError, "Give its class, or its method"),
        ([Newton.run], {}, TypeError, "needs an object"),
        ([gd, "newtn"], {}, ValueError, "Did you mean newton"),
        ([gd, "newton"], {"only": "nothing"}, ValueError, "no property 'nothing'"),
        ([gd, "course-cg"], {}, ValueError, "conjugate_gradients"),
        ([gd, "course-cg"], {"own_terms": True}, ValueError, "is a contract"),
        ([[gd, Newton]], {}, ValueError, "Give one function"),
        ([gd], {"call": "other(grad, x0)"}, ValueError, "by its name"),
        ([gd], {"call": "gd(grad, x0"}, ValueError, "brackets"),
        ([gd], {"seed": -1}, ValueError, "seed"),
        ([gd], {"seconds": float("nan")}, ValueError, "seconds"),
    ],
)
def test_bad_arguments_are_refused(check, arguments, options, error, words):
    with pytest.raises(error, match=words):
        check(*arguments, **options)


def test_importing_optcheck_imports_nothing_else():
    program = "import sys, optcheck; optcheck.check; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"numpy", "oracles", "reference", "cloudpickle"}.isdisjoint(modules)
    assert {"check", "Result"} <= set(dir(optcheck))


def test_a_list_of_f_and_its_gradient_is_checked_as_derivatives():
    def f(x):
        return x @ x

    def grad(x):
        return x

    [finding] = optcheck.check([f, grad], task="derivatives").findings
    assert finding.heading == "grad is 1/2 times what it should be"
