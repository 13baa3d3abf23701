"""Telling the code of a .m file from its comments and strings."""

import re

# A quote after a value transposes it. Anywhere else it opens a string.
_NOT_CODE = re.compile(
    r"""(?P<string>(?<![\w)\]}.'"])'(?:[^'\n]|'')*'|"(?:[^"\\\n]|\\.)*"?)"""
    r"|(?P<continued>\.\.\..*\n?)|[%#].*"
)


def code_of(text: str, strings: bool = False) -> str:
    """The text with blanks for comments, strings and continuations, at the same offsets.

    With `strings`, a string keeps its quotes and has underscores between them.
    """
    lines, depth = text.split("\n"), 0
    for i, line in enumerate(lines):
        depth += line.strip() in ("%{", "#{")
        if depth:
            depth -= line.strip() in ("%}", "#}")
            lines[i] = " " * len(line)

    def blank(found: re.Match[str]) -> str:
        if strings and found["string"] and len(found[0]) > 1:
            return found[0][0] + "_" * (len(found[0]) - 2) + found[0][0]
        return " " * len(found[0])

    return _NOT_CODE.sub(blank, "\n".join(lines))
