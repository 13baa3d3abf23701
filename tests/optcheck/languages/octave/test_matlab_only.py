"""What only MATLAB can run is the teacher's problem, and a slip stays the student's."""

from contextlib import suppress

import pytest

from optcheck.grading.assignment import Assignment
from optcheck.grading.intake import Student, Submission
from optcheck.grading.intake.tree import on_disk
from optcheck.grading.marks.grade import grade_student
from optcheck.grading.marks.manual import Manual
from optcheck.grading.running.job import make_job, run_job
from optcheck.judging import judge
from optcheck.judging.candidates import Wish
from optcheck.judging.own_terms import examine
from optcheck.languages.functions import opened
from optcheck.languages.problem import Unusable
from oracles.conventions.errors import SolverError
from oracles.conventions.model import Call
from oracles.suites import get_task

from ..builders import example, needs_octave, running, written

MATLABS = {
    "o = optimoptions('fminunc');": "optimoptions",
    "x = 1 + ...\n quadprog(1, 1);": "quadprog",
    "solver = @linprog; solver(1);": "linprog",
    "feval('lsqr', 1, 1);": "lsqr",
    "g = @(t) normpdf(t); g(1);": "normpdf",
    "syms t": "syms",
    "log = table;": "table",
    "began = datetime('now');": "datetime",
    "try, decomposition(1); catch, end": "decomposition",
    "helper(1);": "helper.mlx",
    'disp("x = " + num2str([1 2 3]));': "strings",
    's = "done"; if s == "running", end': "strings",
    'words = ["converged", "failed"];': "strings",
    'word = "step" + 1;': "strings",
    "sum(eye(2), 'all');": "newer option",
    "round(pi, 2);": "round",
    "struct(tol=1);": "Name=value",
    "options(1, 'tol', 2);": "options",
}
STUDENTS = [
    "nrom(1);",
    "zero(2, 1);",
    "x = 2 * step;",
    "x = 2 * height;",
    "x = table(1); table = 2;",
    "line_search(1);",
    "solve(1, 2);",
    'x = [1 2] + [1 2 3]; % not optimoptions(1) or "a" + 1',
    "x = [1 2] * [1 2]; disp('\"a\" + 1');",
    'disp("a" + missing_name);',
    "x = sum(1, 'all', 1 == [1 2](3));",
    "options(1);",
    'disp("step " + 1); yyaxis left; addpoints(animatedline, 1, 2);',
]


@pytest.fixture(scope="module")
def needed(tmp_path_factory):
    """What a statement is found to need of MATLAB."""
    statements = [*MATLABS, *STUDENTS]
    source = "".join(f"function x = f{i}()\nx = 0;\n{s}\nend\n" for i, s in enumerate(statements))
    files = {
        "f0.m": source,
        "options.m": "function options(x, o)\narguments\nx\no.tol = 1\nend\nend",
        "helper.mlx": "PK",
    }
    folder = written(tmp_path_factory.mktemp("matlab"), files)
    with opened(folder) as submission, submission.loaded("f0.m") as loaded:

        def run(statement):
            caller = loaded.caller()
            with suppress(SolverError):
                caller(Call(f"f{statements.index(statement)}()"), {})
            assert not caller.problem
            return loaded.blocked_by

        yield run


@needs_octave
@pytest.mark.parametrize("statement", MATLABS)
def test_a_feature_of_matlab_is_named_with_its_line(needed, statement):
    problem = needed(statement)
    assert problem.kind == "missing-package"
    assert MATLABS[statement] in problem.message
    assert any(
        line.endswith(tuple(map(str.strip, statement.split("\n")))) for line in problem.lines
    )


@needs_octave
@pytest.mark.parametrize("statement", STUDENTS)
def test_nothing_else_is_blamed_on_octave(needed, statement):
    assert needed(statement) is None


@needs_octave
def test_an_arguments_block_gives_its_defaults_and_shapes(tmp_path):
    source = """
        function r = solve(x, word, more, options)
          arguments
            x (1,:) double {mustBeFinite}  % comes as a column
            word (1,1) string ...
              {mustBeMember(word, ["a=", "b"])} = "b" % it's optional
            more (:,1) {mustBeMember(more, {1, 2})} = [1, ...
              2];
            options.scale = 2 * numel(x)
          end
          arguments (Output)
            r struct
          end
          r = struct('sizes', [size(x), size(more)], 'word', word, 'scale', options.scale);
          x(3);
        end
    """
    with running(tmp_path, {"solve.m": source}) as solve:
        r = solve([1, 2, 3])
        assert (r["sizes"].tolist(), r["word"], r["scale"]) == ([1, 3, 2, 1], "b", 6)
        assert solve([1, 2, 3], "c")["word"] == "c"
        with pytest.raises(SolverError, match="out of bound") as caught:
            solve([1, 2])
        assert caught.value.lines == ("solve.m, line 14, in solve: x(3);",)
        assert solve.transcript.blocked_by is None


@needs_octave
def test_syntax_that_only_matlab_reads_is_the_teachers_problem(tmp_path):
    files = {"solve.m": "function x = solve(x)\nuntil = 3;\nend"}
    with pytest.raises(Unusable, match="keyword in Octave") as caught, running(tmp_path, files):
        pass
    assert caught.value.problem.kind == "missing-package"


@pytest.mark.parametrize(
    "beside",
    [{}, {"newton.m": "function x = newton(f)\nerror('todo');\nend"}, {"plots.py": "import os"}],
)
def test_work_in_a_live_script_is_the_teachers_problem(tmp_path, beside):
    problem = judge(get_task("newton"), written(tmp_path, {"lab.mlx": "PK"} | beside)).problem
    assert problem.kind == "missing-package"
    assert "lab.mlx" in problem.message


def test_a_live_script_is_named_when_no_task_is(tmp_path):
    (examined,) = examine(written(tmp_path, {"lab.mlx": "PK"}), Wish())
    assert "live script" in examined.judgement.problem.message


def descent(tmp_path, line):
    """A right solver with one more line, and a live script that is only its report."""
    source = example("octave/gradient_descent.m").replace("x = x0;", f"x = x0; {line}")
    return written(tmp_path, {"gradient_descent.m": source, "report.mlx": "PK"})


@needs_octave
@pytest.mark.parametrize(
    ("name", "status"), [("optimoptions", "ungraded"), ("optimoptoins", "graded")]
)
def test_a_missing_toolbox_leaves_the_work_ungraded_and_a_typo_does_not(tmp_path, name, status):
    folder = descent(tmp_path, f"o = {name}('fminunc');")
    assignment = Assignment.model_validate({"task": [{"name": "gradient-descent"}]})
    submission = Submission(Student("Student A"), tuple(on_disk(folder).children()))
    record = run_job(make_job(assignment, submission, ()))
    grade = grade_student(assignment, submission, record, Manual())
    assert grade.status == status
    assert any("MATLAB has that" in line for line in grade.attention) == (status == "ungraded")


@needs_octave
def test_a_solver_that_passes_without_the_feature_is_judged(tmp_path):
    folder = descent(tmp_path, "try, began = datetime; catch, end")
    assert judge(get_task("gradient-descent"), folder, only=["start-at-optimum"])
