from optcheck.reporting import diagnosis

from ..grading.builders import findings


def headings(*failed, **keys):
    text = diagnosis.markdown(findings(failed, **keys).visible.result)
    return [line.partition(":")[0] for line in text.splitlines() if line.startswith("## ")]


def test_a_heading_names_its_function_if_the_task_has_several():
    both = ("gradient_descent.inputs-unchanged", "newton.inputs-unchanged")
    assert headings(*both, task="course-descent") == [
        "## Finding 1, in `gradient_descent` and `newton`"
    ]
    assert headings("conjugate") == ["## Finding 1"]
