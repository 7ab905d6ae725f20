"""How results show themselves: as text, as HTML in a notebook, and as a picture."""

import importlib
from collections.abc import Iterable
from functools import singledispatch
from html import escape
from typing import Any, TypeAlias

import pandas as pd

Section: TypeAlias = str | pd.DataFrame | pd.Series


def format_number(value: float, digits: int = 4) -> str:
    """A number for reading: `digits` decimals, or scientific notation where those would hide it."""
    if value != value:
        return ""
    if abs(value) >= 1e7 or 1e-11 < abs(value) < 0.5 * 10.0**-digits:
        return f"{value:.2e}"
    return f"{value:z.{digits}f}"


class Report:
    """A result that describes itself once, in `_sections`, for both the terminal and the notebook.

    A dataclass that inherits from it needs `repr=False`.
    """

    def _sections(self) -> Iterable[Section]:
        """A title, then sentences and tables."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n\n".join(
            part if isinstance(part, str) else part.to_string(float_format=format_number, na_rep="")
            for part in self._sections()
        )

    def _repr_html_(self) -> str:
        parts = []
        for position, part in enumerate(self._sections()):
            if not isinstance(part, str):
                parts.append(pd.DataFrame(part).to_html(float_format=format_number, na_rep="", border=0))
            elif position == 0:
                parts.append(f"<p><strong>{escape(part)}</strong></p>")
            else:
                parts.append(f"<p>{escape(part)}</p>")
        # The two classes stop MathJax from typesetting a column whose name holds a dollar sign.
        return f'<div class="ml-report tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


@singledispatch
def figure_of(result: Any, *args: Any, **options: Any) -> Any:
    """The charts of a result. Pictures register here, so that the solver need not import the charts."""
    importlib.import_module("macrolab.solver_charts")  # Not sooner, which keeps `import macrolab` quick.
    if figure_of.dispatch(type(result)) is figure_of.dispatch(object):
        raise NotImplementedError(f"No picture is registered for {type(result).__name__}.")
    return figure_of(result, *args, **options)


class Plottable:
    """A result with a picture, registered with `figure_of`."""

    def figure(self, *args: Any, **options: Any) -> Any:
        """The picture as plain data: a `macrolab.charts.Figure`."""
        return figure_of(self, *args, **options)

    def plot(self, *args: Any, **options: Any) -> Any:
        """The picture as a matplotlib figure."""
        return self.figure(*args, **options).plot()
