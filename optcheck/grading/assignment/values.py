"""The kinds of value in an assignment file, and how each is checked."""

import difflib
from collections.abc import Iterable
from datetime import date, datetime, time
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from ...errors import InputError
from ...extension import Extension, read_extension
from ..teacher_files.decoding import read_text
from .forbidden import full_name


def choose(name: str, known: Iterable[str], what: str) -> str:
    """The name if it is known, or else an error that offers the nearest."""
    if name in (known := list(known)):
        return name
    near = difflib.get_close_matches(name, known, n=1)
    advice = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
    raise ValueError(f"there is no {what} {name!r}; {advice}")


def _adapter_source(value: str, info: ValidationInfo) -> str:
    """In a file the value is a path. Once loaded it is the source, which can travel."""
    if info.context is None:
        return value
    path = info.context["folder"] / value
    info.context["files"].append(path)
    try:
        source = read_text(path).content
        compile(source, value, "exec")
    except InputError as error:
        raise ValueError(str(error)) from None
    except SyntaxError as error:
        raise ValueError(f"{value}, line {error.lineno}: {error.msg}") from None
    return source


def _extension(value: Any, info: ValidationInfo) -> Any:
    """In a file the value is a path. Once loaded it is the name and the source, which travel."""
    if info.context is None:
        return Extension(**value) if isinstance(value, dict) else value
    if not isinstance(value, str):
        raise ValueError(f"should be the path of a Python file, not {value!r}")
    info.context["files"].append(path := info.context["folder"] / value)
    return read_extension(path)


def _provided_texts(value: Any, info: ValidationInfo) -> Any:
    """In a file the value is a list of paths. Once loaded it is each file's text by its name."""
    if info.context is None:
        return value
    if not (isinstance(value, list) and all(isinstance(name, str) for name in value)):
        raise ValueError(f"should be a list of paths, not {value!r}")
    texts: dict[str, str] = {}
    for path in (info.context["folder"] / name for name in value):
        info.context["files"].append(path)
        if path.name in texts:
            raise ValueError(f"two files are called {path.name}")
        try:
            texts[path.name] = read_text(path).content
        except InputError as error:
            raise ValueError(str(error)) from None
    return texts


def _moment(value: Any) -> Any:
    """A bare date means the end of that day, and a time without an offset is local."""
    if isinstance(value, str):
        value = date.fromisoformat(value) if len(value) == 10 else datetime.fromisoformat(value)
    if isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time.max)
    return value.astimezone() if isinstance(value, datetime) and not value.tzinfo else value


def _dotted(name: str) -> str:
    if not all(part.isidentifier() for part in name.split(".")):
        raise ValueError(f"{name!r} is not a Python name")
    return name


Adapter = Annotated[str, AfterValidator(_adapter_source)]
ExtensionFile = Annotated[Extension, BeforeValidator(_extension)]
Forbidden = Annotated[str, AfterValidator(_dotted), AfterValidator(full_name)]
Moment = Annotated[datetime, BeforeValidator(_moment)]
Name = Annotated[str, AfterValidator(_dotted)]
Points = Annotated[float, Field(ge=0)]
Provided = Annotated[dict[str, str], BeforeValidator(_provided_texts)]
Share = Annotated[float, Field(ge=0, le=1)]
