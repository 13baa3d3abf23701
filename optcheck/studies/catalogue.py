"""The table of studies, and running one."""

from pathlib import Path

from .. import atomic, plots
from ..reporting import markdown
from . import bfgs, conjugate_gradients, lasso, newton, tetrahedra
from .page import Page

STUDIES = {
    "newton": newton,
    "conjugate-gradients": conjugate_gradients,
    "bfgs": bfgs,
    "tetrahedra": tetrahedra,
    "lasso": lasso,
}


def run_study(name: str, folder: Path, *, seed: int = 0, full: bool = False) -> Page:
    """Write folder/NAME.md, its figures and numbers in folder/NAME, and the folder's index."""
    lab, page = STUDIES[name], Page(name, seed, full)
    # A bad folder should not cost a whole run.
    (folder / name).mkdir(parents=True, exist_ok=True)
    atomic.require_apart({"the page": folder / f"{name}.md", "the index": folder / "index.md"}, [])
    with plots.style():
        lab.write(page, lab.FULL if full else lab.DEFAULT)
    files = {f"{name}.md": page.render(lab.TITLE).encode()} | page.files
    with atomic.Folder(folder, part=name) as outputs:
        # The page is ours, or it would have been refused, and so is what it links to.
        if (earlier := folder / f"{name}.md").is_file():
            links = earlier.read_bytes()
            outputs.adopt([earlier.name, *(path for path in page.files if path.encode() in links)])
        for path, content in files.items():
            outputs.write(path, content)
    atomic.write_through(folder / "index.md", _index(folder))
    return page


def _index(folder: Path) -> str:
    links = [
        f"- [{lab.TITLE}]({name}.md)"
        for name, lab in STUDIES.items()
        if (folder / f"{name}.md").exists()
    ]
    return markdown.page("# The labs' experiments", "Made by `optcheck study`.", "\n".join(links))
