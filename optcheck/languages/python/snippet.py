"""How a snippet gets at a submission's function."""

from pathlib import PurePosixPath


def import_line(file: str | None, is_notebook: bool, name: str, alias: str) -> str:
    """Source that gives `name` as `alias`. Without a file, an adapter has defined it already."""
    renaming = [f"{alias} = {name}"] * (alias != name)
    if file is None:
        return "".join(renaming)
    path = PurePosixPath(file)
    if is_notebook:
        advice = f"# Run this in {path.name!r}, after the cell that defines {name}."
        return "\n".join([advice, *renaming])
    if path.stem.isidentifier() and path.suffix == ".py":
        return f"from {path.stem} import {name}" + f" as {alias}" * (alias != name)
    return f"import runpy\n{alias} = runpy.run_path({path.name!r})[{name!r}]"
