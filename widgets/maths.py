"""LaTeX as a tree of MathML, which every current browser sets without a script or a download."""

import re
from functools import lru_cache
from html import unescape
from typing import Any

_ELEMENTS = frozenset(
    "math mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover mtable mtr mtd".split()  # noqa: SIM905
)
_ATTRIBUTES = frozenset(("accent", "columnalign", "display", "form", "linethickness", "mathvariant", "stretchy"))
_LONGEST = 5000


def _tree(element: Any) -> list[Any]:
    """[tag, attributes, children]. Nothing that could link, style or load is let through."""
    attributes = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES}
    if element.tag == "mspace":
        attributes["width"] = "0.3em"
    children: list[Any] = [_tree(child) for child in element] or [unescape(element.text or "")]
    if element.tag == "mi" and not attributes and len(children[0]) == 1:
        # Mathematical italics come from a fallback font, whose ρ and φ may not be the ones in the prose.
        attributes = {"mathvariant": "normal", "class": "ml-letter"}
    return [element.tag if element.tag in _ELEMENTS else "mrow", attributes, children]


@lru_cache(maxsize=2048)
def typeset(latex: str, display: str = "inline") -> list[Any] | str:
    """The tree, or the text itself if it is not LaTeX.

    >>> typeset("2")
    ['math', {'display': 'inline'}, [['mrow', {}, [['mn', {}, ['2']]]]]]
    """
    from latex2mathml.converter import convert_to_element

    # A macro can expand without end.
    if len(latex) > _LONGEST or re.search(r"\\(def|(re)?new(command|environment)|Declare)", latex):
        return latex
    try:
        return _tree(convert_to_element(latex, display=display))
    except Exception:  # The converter's errors share no base class.
        return latex


def paragraphs(text: str) -> list[list[Any]]:
    """An author's text as paragraphs of words and `$…$` mathematics."""
    return [
        [typeset(piece) if at % 2 else piece for at, piece in enumerate(re.split(r"\$(.+?)\$", " ".join(part.split())))]
        for part in re.split(r"\n\s*\n", text.strip())
        if part
    ]
