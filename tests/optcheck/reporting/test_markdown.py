import html

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from optcheck.reporting import markdown as md

RENDER = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render
HOSTILE = st.text(alphabet="a1_*`~[]()<>&#|\\!-+=.: \n$", min_size=1).filter(str.strip)


@given(HOSTILE)
def test_text_renders_as_itself(text):
    rendered = RENDER(md.text(text)).strip()
    assert rendered.count("<") == 2
    assert html.unescape(rendered) == f"<p>{' '.join(text.split())}</p>"


@given(HOSTILE)
def test_a_cell_stays_one_cell(text):
    assert RENDER(md.table(["a", "b"], [[md.text(text), "end"]])).count("<td>end</td>") == 1


@pytest.mark.parametrize("source", ["```\n# out", "````\n```", "plain"])
def test_code_cannot_close_its_fence(source):
    assert html.unescape(RENDER(md.code(source))) == f"<pre><code>{source}\n</code></pre>\n"


def test_terminal_escapes_are_disarmed():
    assert "\x1b" not in md.text("\x1b[2J") + md.code("\x1b[2J")


def test_prose_sets_code_as_code_and_keeps_all_else_text():
    assert (
        md.prose("Write `a < b`, not *c* or <i>`") == "Write `a < b`, not \\*c\\* or &lt;i&gt;\\`"
    )
