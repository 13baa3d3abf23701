"""Ways to save an array with pandas: how it is labelled, times how it is written."""

import csv
import io

import numpy as np
import pandas as pd


def plain(array):
    return pd.DataFrame(array)


def named(array):
    return plain(array).rename(columns=lambda k: f"v{k + 1}")


def indexed(index, base=named):
    return lambda array: base(array).set_axis(index(len(array)))


def series(base, name=None):
    """A vector is a Series, and a matrix stays a frame."""
    return lambda array: base(array).iloc[:, 0].rename(name) if array.ndim == 1 else base(array)


def saved_again(base):
    return lambda array: pd.read_csv(io.StringIO(base(array).to_csv()))


def shuffled(m):
    return [(7 * k + 5) % 23 for k in range(m)]


def dates(m):
    return pd.date_range("2024-01-30", periods=m)


def pairs(m):
    return pd.MultiIndex.from_tuples([(k // 2, k % 2) for k in range(m)])


LABELS = {
    "unnamed": plain,
    "named": named,
    "series": series(plain),
    "named series": series(named, "value"),
    "vector as a row": lambda array: plain(np.atleast_2d(array)),
    "names with spaces": lambda array: plain(array).rename(columns=lambda k: f"width {k} (cm)"),
    "from one": indexed(lambda m: range(1, m + 1)),
    "both from one": lambda array: (
        plain(array).rename(lambda k: k + 1).rename(columns=lambda k: k + 1)
    ),
    "index called id": lambda array: named(array).rename_axis("id"),
    "index called sample": lambda array: named(array).rename_axis("sample"),
    "index called t, unnamed columns": lambda array: plain(array).rename_axis("t"),
    "shuffled": indexed(shuffled),
    "shuffled series": series(indexed(shuffled, plain)),
    "fractional index": indexed(lambda m: np.arange(m) / 4),
    "row names": indexed(lambda m: [f"r{k}" for k in range(m)], plain),
    "row names with spaces": series(indexed(lambda m: [f"row {k}" for k in range(m)])),
    "dates": indexed(dates),
    "dates, series": series(indexed(lambda m: dates(m).rename("day"), plain)),
    "hours": indexed(lambda m: pd.date_range("2024-01-30 09:00", periods=m, freq="h", tz="UTC")),
    "quarters": indexed(lambda m: pd.period_range("2024Q1", periods=m, freq="Q")),
    "two levels": indexed(pairs),
    "reset_index": lambda array: named(array).reset_index(),
    "saved twice": saved_again(named),
    "saved twice, unnamed": saved_again(plain),
    "saved thrice": saved_again(saved_again(named)),
}


def printed(table, *options):
    with pd.option_context("display.max_columns", 50, *options):
        return str(table)


WRITERS = {
    "to_csv": lambda t: t.to_csv(),
    "to_csv, no index": lambda t: t.to_csv(index=False),
    "to_csv, no header": lambda t: t.to_csv(header=False),
    "to_csv, neither": lambda t: t.to_csv(index=False, header=False),
    "to_csv, no index_label": lambda t: t.to_csv(index_label=False),
    "to_csv, tabs": lambda t: t.to_csv(sep="\t"),
    "to_csv, spaces": lambda t: t.to_csv(sep=" "),
    "to_csv, decimal commas": lambda t: t.to_csv(sep=";", decimal=","),
    "to_csv, decimal commas, no index": lambda t: t.to_csv(sep=";", decimal=",", index=False),
    "to_csv, all quoted": lambda t: t.to_csv(quoting=csv.QUOTE_ALL),
    "to_csv, names quoted": lambda t: t.to_csv(quoting=csv.QUOTE_NONNUMERIC, index=False),
    "to_csv, %g": lambda t: t.to_csv(float_format="%g", index=False),
    "print": printed,
    "print, narrow": lambda t: printed(t, "display.width", 20),
    "print, first line stripped": lambda t: printed(t).strip(),
    "to_string": lambda t: t.to_string(),
    "to_string, no index": lambda t: t.to_string(index=False),
    "to_markdown": lambda t: t.to_markdown(),
    "to_markdown, no index": lambda t: t.to_markdown(index=False),
    "to_markdown, grid": lambda t: t.to_markdown(tablefmt="grid"),
    "to_json": lambda t: t.to_json(date_format="iso"),
    "to_json, index": lambda t: t.to_json(orient="index", date_format="iso"),
    "to_json, records": lambda t: t.to_json(orient="records", date_format="iso"),
    "to_json, split": lambda t: t.to_json(orient="split", date_format="iso"),
    "to_json, table": lambda t: t.to_json(orient="table"),
    "to_json, lines": lambda t: t.to_json(orient="records", lines=True, date_format="iso"),
}
