"""Dynare's expressions, read with the grammar that all equations share."""

import dataclasses
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from ..grammar.operations import FUNCTIONS
from ..grammar.parser import Parser
from ..grammar.syntax import (
    Call,
    Definition,
    Equation,
    Expectation,
    Name,
    Node,
    Power,
    Product,
    SteadyState,
    Sum,
)
from ..grammar.tokens import Token, error_at
from .source import Span
from .vocabulary import REFUSED_OPERATORS


def parser_for(span: Span, declared: Collection[str] = ()) -> Parser:
    """Dynare knows more functions than typed equations do, in any case, unless the file declares the name."""
    if not (tokens := span.tokens()):
        raise error_at(span, "An expression is missing here.")
    called = [name for name, after in pairwise(tokens) if after.kind == "("]
    called = [name for name in called if name.text not in declared]
    for name in called:
        if name.text.lower() in REFUSED_OPERATORS:
            raise error_at(name, f"{name.text}() is not supported. Write it out with leads and lags.")
    _refuse_chained_powers(tokens)
    return Parser(tokens, {name.text for name in called if name.text.lower() in FUNCTIONS})


def _refuse_chained_powers(tokens: Sequence[Token]) -> None:
    """Dynare reads a^-b^c from the left and mathematics from the right."""
    in_exponent, previous = [False], ""
    for token in tokens:
        if token.kind == "(":
            in_exponent.append(False)
        elif token.kind == ")":
            del in_exponent[max(1, len(in_exponent) - 1) :]
        elif token.kind == "^":
            if in_exponent[-1]:
                raise error_at(token, "A power of a power is ambiguous. Write (a^b)^c or a^(b^c).")
            in_exponent[-1] = True
        elif token.kind not in ("name", "number") and previous in ("name", "number", ")"):
            in_exponent[-1] = False
        previous = token.kind


def with_names(node: Node, change: Callable[[Name], Node]) -> Node:
    """The tree with each name replaced."""
    match node:
        case Name():
            return change(node)
        case Sum():
            return Sum(node.line, node.column, tuple((sign, with_names(term, change)) for sign, term in node.terms))
        case Product():
            factors = tuple((operator, with_names(factor, change)) for operator, factor in node.factors)
            return Product(node.line, node.column, factors)
        case Power():
            return Power(node.line, node.column, with_names(node.base, change), with_names(node.exponent, change))
        case Call():
            return dataclasses.replace(node, arguments=tuple(with_names(each, change) for each in node.arguments))
        case Expectation() | SteadyState() | Definition():
            return dataclasses.replace(node, body=with_names(node.body, change))
        case Equation():
            return dataclasses.replace(node, left=with_names(node.left, change), right=with_names(node.right, change))
    return node
