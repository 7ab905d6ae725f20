"""Linear expressions in named terms, so that an equation is written as it reads and solved as it stands.

A coefficient is a number, or an array with one entry per economy: the same code reduces one economy or a million.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

CONSTANT = "constant"


class Form(dict[str, Any]):
    """A sum of coefficients times named terms. A number that is added becomes the constant.

    >>> 2 * (term("x") - term("y")) + 1
    {'x': 2.0, 'y': -2.0, 'constant': 1}
    """

    # Makes `array * form` one form with array coefficients, not an array of forms.
    __array_ufunc__ = None

    def __add__(self, other: Any) -> "Form":
        total = Form(self)
        for name, weight in (other if isinstance(other, Form) else {CONSTANT: other}).items():
            total[name] = total[name] + weight if name in total else weight
        return total

    def __sub__(self, other: Any) -> "Form":
        return self + other * -1.0

    def __rmul__(self, factor: Any) -> "Form":
        return Form({name: factor * weight for name, weight in self.items()})

    __mul__ = __rmul__

    def substitute(self, known: Mapping[str, "Form"]) -> "Form":
        """The same expression with each known term replaced by its own expression."""
        result = Form({name: weight for name, weight in self.items() if name not in known})
        for name in known:
            if name in self:
                result += self[name] * known[name]
        return result


def term(name: str) -> Form:
    return Form({name: 1.0})


def solve_for(equations: Mapping[str, Form]) -> dict[str, Form]:
    """Eliminate, in order, each named unknown from its equation `form = 0`. A zero pivot gives inf or NaN.

    >>> x, y = term("x"), term("y")
    >>> {name: float(form[CONSTANT]) for name, form in solve_for({"x": x + y - 3, "y": x - y - 1}).items()}
    {'x': 2.0, 'y': 1.0}
    """
    solved: dict[str, Form] = {}
    for unknown, equation in equations.items():
        rest = equation.substitute(solved)
        value = {unknown: np.divide(-1.0, rest.pop(unknown)) * rest}
        solved = {name: form.substitute(value) for name, form in solved.items()} | value
    return solved


def coefficients(forms: Sequence[Mapping[str, Any]], terms: Sequence[str], shape: tuple[int, ...] = ()) -> np.ndarray:
    """The coefficient of each term (columns) in each form (rows), with shape (*shape, forms, terms)."""
    table = np.zeros((*shape, len(forms), len(terms)))
    for row, form in enumerate(forms):
        for column, name in enumerate(terms):
            if name in form:
                table[..., row, column] = form[name]
    return table
