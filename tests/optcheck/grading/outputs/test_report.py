from optcheck.grading.intake import Student
from optcheck.grading.outputs.report import terminal_lines
from optcheck.grading.outputs.summary import Row, Summary


def lines(reasons):
    rows = [Row(Student(f"s{i}"), "graded", 0, own, "") for i, own in enumerate(reasons)]
    return list(terminal_lines(Summary("Lab", 100, rows=rows)))[2:]


def test_a_common_reason_hides_neither_a_second_one_nor_another_student():
    assert lines([("No row.",)] * 30 + [("No row.", "It calls cg.")]) == [
        "Look at s0, s1, s2, s3, s4 and 25 more: No row.",
        "Look at s30: No row.",
        "  Also: It calls cg.",
    ]


def test_those_who_are_not_shown_are_counted():
    shown = lines([(f"Reason {min(i, 11)}.",) for i in range(14)])
    assert shown[10:] == ["… and 4 more students to look at, in report.html."]
