"""A notebook's prose and outputs as HTML."""

import re
from functools import lru_cache
from html import escape, unescape
from pathlib import Path
from typing import Any

from jinja2.utils import htmlsafe_json_dumps
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

from .course import Lesson

_WIDGET = "application/vnd.jupyter.widget-view+json"
_HIDDEN_TAG = "remove-cell"


class _Prose(IPythonRenderer):
    """Marks the mathematics, and keeps wide things inside boxes that can scroll."""

    def inline_math(self, body: str) -> str:
        return f'<span class="ml-math">{super().inline_math(body)}</span>'

    def block_math(self, body: str) -> str:
        return f'<span class="ml-math ml-display ml-scroll">{super().block_math(body)}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        return f'<span class="ml-math ml-display ml-scroll">{super().latex_environment(name, body)}</span>'

    def text(self, text: str) -> str:
        # MathJax pairs dollar signs only within one element, so a price stays a price.
        return super().text(text).replace("$", "<span>$</span>")

    def block_code(self, code: str, info: str | None = None) -> str:
        return f'<pre class="ml-scroll"><code>{escape(code)}</code></pre>'

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        # The anchor that JupyterLab gives a heading, so that one link serves in both.
        anchor = unescape(re.sub(r"<[^>]*>", "", text)).replace(" ", "-")
        return f'<h{level} id="{escape(anchor)}">{text}</h{level}>\n'

    def inline_html(self, html: str) -> str:
        # Embedding parses the tag on its own, which would close an opening tag and drop a closing one.
        return super().inline_html(html) if html.lower().startswith("<img") else html

    def block_html(self, html: str) -> str:
        return super().block_html(html) if "<img" in html.lower() else html + "\n"


def _boxed_tables(html: str) -> str:
    return re.sub(r"<table\b", '<div class="ml-scroll ml-table"><table', html).replace("</table>", "</table></div>")


def prose(source: str, folder: Path, attachments: dict[str, Any] | None = None) -> str:
    """Markdown with LaTeX. Pictures in `folder` are embedded, since no file is served."""
    renderer = _Prose(escape=False, embed_images=True, path=str(folder), attachments=attachments)
    return _boxed_tables(MarkdownWithMath(renderer=renderer).render(source))


def is_shown(cell: NotebookNode) -> bool:
    return _HIDDEN_TAG not in cell.get("metadata", {}).get("tags", ())


@lru_cache(maxsize=64)
def outline(lesson: Lesson) -> list[tuple[int, str | None]]:
    """Each visible cell's position with its prose, or with None where a kernel's output will go."""
    cells: list[tuple[int, str | None]] = []
    for position, cell in enumerate(lesson.notebook.cells):
        if cell.cell_type == "markdown" and is_shown(cell):
            cells.append((position, prose(cell.source, lesson.path.parent, cell.get("attachments"))))
        elif cell.cell_type == "code" and is_shown(cell):
            cells.append((position, None))
    return cells


def outputs(cell: NotebookNode, folder: Path) -> str:
    """What a code cell showed. Warnings and tracebacks, which quote the source, are left to the log."""
    return "".join(_output(output, folder) for output in cell.outputs)


def failure(what: str) -> str:
    return f'<p class="ml-failure" role="alert">{escape(what)} The log of the server has the details.</p>'


def _printed(text: str) -> str:
    return f'<pre class="ml-printed ml-scroll">{escape(strip_ansi(text).strip(chr(10)))}</pre>' if text.strip() else ""


def _output(output: NotebookNode, folder: Path) -> str:
    if output.output_type == "error":
        return failure(f"This part of the lesson could not be run ({output.ename}).")
    if output.output_type == "stream":
        return _printed(output.text) if output.name == "stdout" else ""
    data = output.data
    if _WIDGET in data:
        return _for_the_browser("ml-widget", "application/json", {_WIDGET: data[_WIDGET]})
    if all(kind.startswith("text/") for kind in data):
        if "text/html" in data:
            return f'<div class="ml-result">{_boxed_tables(data["text/html"])}</div>'
        if text := data.get("text/markdown") or data.get("text/latex"):
            return f'<div class="ml-prose">{prose(text, folder)}</div>'
        return _printed(data.get("text/plain", ""))
    bundle = {"data": data, "metadata": output.get("metadata", {}), "trusted": True}
    return _for_the_browser("ml-result", "application/vnd.voila.cell-output+json", bundle)


def _for_the_browser(css_class: str, kind: str, content: dict[str, Any]) -> str:
    """An output that a script draws: widgets.js the widgets, and Voilà the rest."""
    return f'<div class="{css_class}"><script type="{kind}">{htmlsafe_json_dumps(content)}</script></div>'
