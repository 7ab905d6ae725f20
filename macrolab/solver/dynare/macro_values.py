"""The expressions of Dynare's macro language: numbers, truth values, strings and arrays."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from ...errors import MacrolabError, shorten, unknown_name
from ..grammar.parser import MAX_NESTING

MAX_ITEMS = 10_000
MAX_STEPS = 500_000

Value = bool | float | str | list
Expression = Callable[[], Any]

_TOKEN = re.compile(r'"[^"]*"|//.*|%.*|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|[=!<>]=|&&|\|\||\S')
_LEVELS = ["||", "&&", "== !=", "< > <= >=", "in", ":", "|", "&", "+ -", "* /", "^"]
_PRECEDENCE = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols.split()}
_ORDERINGS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "length": lambda items: float(len(items)),
    "isempty": lambda items: len(items) == 0,
    "sum": math.fsum,
    "mod": math.fmod,
    "floor": lambda x: float(math.floor(x)),
    "ceil": lambda x: float(math.ceil(x)),
    "min": min,
    "max": max,
    "exp": math.exp,
    "log": math.log,
    "sqrt": math.sqrt,
}


def as_text(value: Value) -> str:
    """What `@{…}` writes."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return f"[{', '.join(map(as_text, value))}]"
    return value if isinstance(value, str) else f"{value:.15g}"


def as_truth(value: Value) -> bool:
    if isinstance(value, str | list):
        raise MacrolabError(f"A condition must be a number, true or false, not '{shorten(as_text(value))}'.")
    return bool(value)


class Macros:
    """The macro variables, and one allowance of work that every expression and loop draws on.

    >>> Macros().value('["y_" + "us", 2^3][1]'), Macros().value("2 in 1:3 && !defined(open)")
    ('y_us', True)
    """

    def __init__(self) -> None:
        self.variables: dict[str, Value] = {}
        self._compiled: dict[str, tuple[Expression, int]] = {}
        self._steps = 0

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise MacrolabError(f"The macros take too much work: the limit is {MAX_STEPS:,} steps. Shorten the loops.")

    def value(self, text: str) -> Value:
        if text not in self._compiled:
            tokens = [token for token in _TOKEN.findall(text) if not token.startswith(("//", "%"))]
            self.spend(len(tokens))
            self._compiled[text] = _Reader(tokens, self.variables, self._checked).whole(), len(tokens)
        expression, size = self._compiled[text]
        self.spend(size)
        try:
            return expression()
        except MacrolabError:
            raise
        except (ArithmeticError, TypeError, ValueError):
            raise MacrolabError(f"The macro expression '{shorten(text.strip())}' has no value.") from None

    def _checked(self, value: Value) -> Value:
        if isinstance(value, str | list):
            self.spend(len(value) // 10)
            if len(value) > MAX_ITEMS:
                raise _too_long()
        elif not math.isfinite(value):
            raise ArithmeticError
        return value


def _too_long() -> MacrolabError:
    return MacrolabError(f"This macro array or string is too long: the limit is {MAX_ITEMS:,} items.")


def _range(first: float, *rest: float) -> list[float]:
    step, last = rest if len(rest) == 2 else (1.0, *rest)
    count = math.floor((last - first) / step + 1e-10) + 1
    if count > MAX_ITEMS:
        raise _too_long()
    return [first + step * position for position in range(count)]


def _array(items: list[Value]) -> list[Value]:
    # Nested arrays could double in size at every step while each stayed short.
    if any(isinstance(item, list) for item in items):
        raise MacrolabError("An array inside a macro array is not supported. Write a range as 1:3, with no brackets.")
    return items


def _item(items: Any, index: Any) -> Value:
    if isinstance(index, list):
        chosen = [_item(items, each) for each in index]
        return "".join(map(str, chosen)) if isinstance(items, str) else chosen
    if index != int(index) or not 1 <= index <= len(items):
        raise MacrolabError(
            f"The index {as_text(index)} is outside the macro array, which runs from 1 to {len(items)}."
        )
    return items[int(index) - 1]


def _combine(symbol: str, left: Any, right: Any) -> Value:
    if symbol in ("==", "!="):
        return (type(left) is type(right) and left == right) == (symbol == "==")
    if symbol in _ORDERINGS:
        return _ORDERINGS[symbol](left, right)
    if symbol == "in" and isinstance(right, list):
        return left in right
    if isinstance(left, list) and isinstance(right, list) and symbol in ("-", "&", "|"):
        members = set(left if symbol == "|" else right)
        if symbol == "|":
            return left + [item for item in right if item not in members]
        return [item for item in left if (item in members) == (symbol == "&")]
    if symbol in _ARITHMETIC and type(left) is type(right) and (symbol == "+" or isinstance(left, float)):
        return _ARITHMETIC[symbol](left, right)
    raise TypeError


class _Reader:
    """Tokens → a function that computes their value, so that a loop reads its expressions once."""

    def __init__(self, tokens: list[str], variables: Mapping[str, Value], checked: Callable[[Value], Value]) -> None:
        self._tokens, self._variables, self._checked, self._depth = ["", *reversed(tokens)], variables, checked, 0

    def whole(self) -> Expression:
        expression = self._binary(0)
        self._accept(";")
        if self._tokens[-1]:
            raise self._unexpected()
        return expression

    def _accept(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._tokens.pop())

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._unexpected()

    def _unexpected(self) -> MacrolabError:
        if not (token := self._tokens[-1]):
            return MacrolabError("This macro expression is unfinished.")
        return MacrolabError(
            f"Unexpected '{shorten(token)}' in a macro expression. Strings take double quotes; "
            "tuples, casts and comprehensions are not supported."
        )

    def _binary(self, lowest: int) -> Expression:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise MacrolabError(f"This macro expression is nested too deeply: the limit is {MAX_NESTING} levels.")
        first, rest = self._operand(), []
        while (level := _PRECEDENCE.get(self._tokens[-1], -1)) >= lowest:
            symbol, operands = self._tokens.pop(), [self._binary(level + 1)]
            if symbol == ":" and self._accept(":"):
                operands.append(self._binary(level + 1))
            rest.append((symbol, operands))
        self._depth -= 1

        def value() -> Value:
            total = first()
            for symbol, operands in rest:
                if symbol == "&&":
                    total = as_truth(total) and as_truth(operands[0]())
                elif symbol == "||":
                    total = as_truth(total) or as_truth(operands[0]())
                elif symbol == ":":
                    total = self._checked(_range(total, *(operand() for operand in operands)))
                else:
                    total = self._checked(_combine(symbol, total, self._checked(operands[0]())))
            return total

        return value if rest else first

    def _operand(self) -> Expression:
        if self._tokens[-1] in ("-", "+", "!"):
            symbol, inner = self._tokens.pop(), self._binary(_PRECEDENCE["^"])
            return lambda: not as_truth(inner()) if symbol == "!" else _combine(symbol, 0.0, inner())
        atom = self._atom()
        if not self._accept("["):
            return atom
        indices = self._list("]")
        index = indices[0] if len(indices) == 1 else lambda: _array([each() for each in indices])
        return lambda: self._checked(_item(atom(), index()))

    def _list(self, closing: str) -> list[Expression]:
        items = [] if self._tokens[-1] == closing else [self._binary(0)]
        while self._accept(","):
            items.append(self._binary(0))
        self._expect(closing)
        return items

    def _atom(self) -> Expression:
        if self._accept("("):
            inner = self._binary(0)
            self._expect(")")
            return inner
        if self._accept("["):
            items = self._list("]")
            return lambda: self._checked(_array([item() for item in items]))
        token = self._tokens[-1]
        if not re.match(r'\w|\.\d|".*"', token):
            raise self._unexpected()
        self._tokens.pop()
        if token in ("true", "false"):
            return lambda: token == "true"
        if not token.isidentifier():
            return lambda: self._checked(token[1:-1] if token[0] == '"' else float(token))
        return self._call(token) if self._accept("(") else lambda: self._variable(token)

    def _call(self, name: str) -> Expression:
        if name == "defined" and self._tokens[-1].isidentifier():
            asked = self._tokens.pop()
            self._expect(")")
            return lambda: asked in self._variables
        if name not in _FUNCTIONS:
            raise unknown_name("macro function", name, [*_FUNCTIONS, "defined"])
        arguments = self._list(")")
        return lambda: self._checked(_FUNCTIONS[name](*(self._checked(each()) for each in arguments)))

    def _variable(self, name: str) -> Value:
        if name not in self._variables:
            raise MacrolabError(f"The macro variable '{shorten(name)}' has no value. Give it one with @#define.")
        return self._variables[name]
