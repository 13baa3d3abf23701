"""Filling in the HTML templates, in which any text stays text."""

from collections.abc import Callable
from typing import Any

import jinja2

from .markdown import printable


def template(package: str | None, path: str, **filters: Callable[..., Any]) -> jinja2.Template:
    """`path` starts from the package's folder. A name that the page lacks is an error."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(str(package), "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, **filters}
    return environment.get_template(path)
