import pytest

from optcheck.grading.classroom import grade_class

from ..builders import CG, assignment, lay_out, read_grades, run_here


@pytest.mark.parametrize(
    ("body", "adaptable"),
    [
        ("return 'done'", True),
        ("return {'x': [*b, 0.0], 'status': 'converged'}", True),
        ("return A(x0)", True),
        ("rows, columns = b.shape", True),
        ("raise NotImplementedError", False),
        ("pass", False),
        ("while True: pass", False),
        ("return undefined", False),
        ("return {'x': x0 + 1e3, 'status': 'converged'}", False),
    ],
)
def test_an_adapter_is_suggested_only_for_errors_of_call_or_shape(tmp_path, body, adaptable):
    source = f"def conjugate_gradients(A, b, x0, tol, max_iter):\n    r = b - x0\n    {body}\n"
    task = assignment(task=[{"name": CG}], limits={"case_seconds": 0.2})
    grade_class(task, lay_out(tmp_path / "class", {"a.py": source}), tmp_path / "out", run_here)
    assert ("adapter" in read_grades(tmp_path / "out")["a"]["attention"]) == adaptable
