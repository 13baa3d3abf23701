"""A first row or column that counts may be data or numbering. Neither is assumed in silence."""

import json
from pathlib import Path

import pytest

KEPT = "The first column of a.csv looks like row numbers, but was read as data."


def save(**files):
    for name, rows in files.items():
        Path(f"{name}.csv").write_text(rows.replace("/", "\n") + "\n")


def test_pandas_column_numbers_are_no_row(run):
    save(a="0,1/1.0,0.0/0.0,1.0", b="0/2.5/3.5")
    command = "certify lasso A=a.csv b=b.csv lam=0.5 x=2,3"
    run(command, 0, "2 × 2, from a.csv (row 1 skipped as column numbers)", "add --no-header")
    run(f"{command} --no-header", 1, "3 × 2, from a.csv (row 1 read as data)")


def test_column_numbers_above_whole_numbers_are_refused_until_the_user_says(run):
    # With 0 + x₂ + 2x₃ = 0 as a constraint, this wrong x would be the only feasible one.
    save(a="0,1,2/1,1,1", b="0/4")
    command = "certify lp A=a.csv b=b.csv c=3,1,2 x=4,0,0"
    run(command, 2, "a.csv: row 1 may be data, or the column numbers that pandas writes")
    run(f"{command} --header", 1, "1 × 3")
    assert "--header" not in run(f"{command} --no-header", 0, "2 × 3")


@pytest.mark.parametrize("b", ["5,4", "0,4"])
def test_a_true_first_row_is_read_where_the_shapes_agree(run, b):
    save(a="0,1,2/1,1,1")
    assert "skip" not in run(f"solve lp A=a.csv b={b} c=3,1,2", 0, "A: 2 × 3")


def test_a_typed_value_is_never_cut(run):
    run(
        "solve lasso 'A=[0 1; 1.0 0.0; 0.0 1.0]' b=2,3 lam=1",
        2,
        "must be a row or column of length 3",
    )
    run("solve quadratic 'A=[0 2.5 0; 1 0 4.5]' b=2,3", 2, "must be square")


def test_a_first_column_that_counts_is_read_with_a_word(run):
    save(a="1 5 2/2 3 7/3 8 1", b="2/1/4")
    command = "solve lasso A=a.csv b=b.csv lam=0.1"
    run(f"{command} --json out.json", 0, "A: 3 × 3", KEPT)
    assert json.loads(Path("out.json").read_text())["doubts"][0].startswith(KEPT)
    assert KEPT not in run(f"{command} --no-index", 0, "A: 3 × 3")
    run(f"{command} --index", 0, "A: 3 × 2, from a.csv (column 1 skipped as an index)")
    assert KEPT not in run("certify lasso A=a.csv b=b.csv lam=100 x=0,0,0", 0)


def test_a_small_exercise_of_the_wrong_size_keeps_its_first_column(run):
    save(a="1,1,0/2,1,1")
    run("solve lp A=a.csv b=1,2 c=1,1", 2, "length 3", "column of a.csv is no data, add --index")


def test_an_index_that_two_files_share_is_one(run):
    save(a="17,5,2/4,3,7/9,8,1", b="17,2/4,1/9,4")
    run("solve lasso A=a.csv b=b.csv lam=0.1", 0, "A: 3 × 2", "add --no-index")
    run("solve lasso A=a.csv b=b.csv lam=0.1 --no-index", 0, "A: 3 × 3", "(decimal commas)")


def test_a_true_count_beside_a_marked_index_is_data(run):
    save(a=",t,u/0,1,5.5/1,2,3.5/2,3,8.5", b=",y/0,2/1,1/2,4")
    run("solve lasso A=a.csv b=b.csv lam=0.1", 0, "A: 3 × 2", "looks like row numbers")


@pytest.mark.parametrize("title", ["Matrix A", "      Lab 3"])
def test_a_title_is_no_header_that_is_one_cell_short(run, title):
    save(a=f"{title}/1 2 0/2 5 1/3 1 9")
    run("certify lasso A=a.csv b=1,2,3 lam=100 x=0,0,0", 0, "A: 3 × 3")


def test_the_nan_that_pandas_writes_alone_in_a_row_is_not_passed_over(run):
    save(x='0/""/1.5')
    run("certify quadratic 'A=[1 0; 0 1]' b=0,1.5 x=x.csv", 2, "line 2: row 2, column 1 is empty")


def test_empty_rows_between_others_are_told(run):
    save(a="1.5,2/,/3,4")
    run("solve lasso A=a.csv b=1,2 lam=1", 0, "(1 empty row skipped)")


def test_an_index_is_skipped_once(run):
    save(a=",u,v/0,7,5/1,7,3/2,4,8")
    run("solve lasso A=a.csv b=2,1,4 lam=0.1 --index", 0, "A: 3 × 2")


@pytest.mark.parametrize("rows", ["| | |/|-|-|/|4|2|/|2|5|", "Lab3 v2/4 2 0/2 5 0/0 0 1"])
def test_an_empty_header_or_a_terse_title_marks_no_index(run, rows):
    save(a=rows)
    run(f"solve quadratic A=a.csv b={'1,2' if '|' in rows else '1,2,3'}", 0)


def test_column_numbers_above_very_long_rows(run):
    save(a="/".join([",".join(map(str, range(30_000))), *[",".join(["1.0"] * 30_000)] * 2]))
    save(x="/".join(["0.0"] * 30_000))
    run("certify lasso A=a.csv b=1,1 lam=5 x=x.csv", 0, "A: 2 × 30000")


@pytest.mark.parametrize(
    "rows", ["   A/4  5/2  0", "   A/3, 2/1, 1", "A/0 2/1 3", "A =/0 1/1.0 3.0", "x1;/1;4/2;5"]
)
def test_a_title_above_two_columns_leaves_both(run, rows):
    save(a=rows, b="b =/0/1")
    run("solve lasso A=a.csv b=b.csv lam=1", 0, "A: 2 × 2")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (",u,v/0,1.5,/1,2.5,", "under 'v', is empty"),
        (",u/30 Jan 2024,1.5/31 Jan 2024,2.5/Total,4", "'Total', unlike the others"),
    ],
)
def test_a_table_with_more_or_less_than_its_data_is_refused(run, rows, cause):
    save(a=rows)
    run("solve lasso A=a.csv b=1,2 lam=1", 2, cause)


@pytest.mark.parametrize("column", [(0.5, 0.75, 1, 1.25), (0, 0, 1, 1)])
def test_a_first_column_that_rises_steadily_is_read_with_a_word(run, column):
    save(a="/".join(f"{t} {u}" for t, u in zip(column, (5, -3, 8, 2), strict=True)))
    run("solve lasso A=a.csv b=2,1,4,3 lam=0.1", 0, "A: 4 × 2", KEPT)
