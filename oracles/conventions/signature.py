"""What a language can tell about a function without knowing what it is for."""

from dataclasses import dataclass
from typing import Literal

Language = Literal["python", "octave"]


@dataclass(frozen=True)
class Parameter:
    name: str
    required: bool = True
    default: str | None = None
    """The default's source, if it is a plain literal such as `1e-06`, `None` or `'armijo'`."""
    kind: Literal["either", "position", "keyword", "rest", "options"] = "either"
    """How it may be given. `rest` is `*args` or `varargin`, and `options` is `**kwargs`."""
    called: bool = False
    """The function's own body surely calls it."""
    methods: tuple[str, ...] = ()
    """Those that are called on it, there or in a helper, such as `value` in `problem.value(x)`."""

    @property
    def is_option(self) -> bool:
        """Whether its default is a word, as in `penalty='l1'`. Such a one takes no number."""
        return (self.default or "").startswith("'")


@dataclass(frozen=True)
class Global:
    """A name of the submission's own that the function uses, itself or through its helpers."""

    name: str
    kind: Literal["function", "data", "undefined"]
    parameters: tuple[str, ...] = ()
    """A function's required parameters."""
    uses: tuple[str, ...] = ()
    """The other globals that a function uses in its turn."""
    loops: bool = False


@dataclass(frozen=True)
class Signature:
    name: str
    """Of the function, or of the class that has the method."""
    parameters: tuple[Parameter, ...]
    """Without `self`."""
    method: str | None = None
    constructor: tuple[Parameter, ...] | None = None
    """The class's parameters, if the method needs an instance."""
    outputs: tuple[str, ...] = ()
    """The names of what it returns, in order. One that has no plain name is empty."""
    language: Language = "python"
    remarks: str = ""
    """Its docstring, or the comments at its head."""
    loops: bool = True
    """Whether it has a loop or calls itself, there or in its helpers."""
    globals: tuple[Global, ...] = ()

    @property
    def title(self) -> str:
        return f"{self.name}.{self.method}" if self.method else self.name
