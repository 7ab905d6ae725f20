"""A whole model in a few typed lines: `parameters:`, `shocks:`, perhaps `variables:`, and the equations."""

import re

from ...errors import MacrolabError, shorten, unknown_name
from ..grammar.linear import evaluate
from ..grammar.parser import Parser, parse_statements
from ..grammar.syntax import Definition, Equation, Node, names_in
from ..grammar.tokens import NAME, TextError, error_at
from .model_file import ModelFile
from .source import Source, Span
from .statements import COMMENT

HEADING = re.compile(r"\s*+(?i:(parameter|shock|variable|equation|model)s?)\s*+:")
_LABEL = r'["“]([^"“”\n]*)["”]'
_ENTRY = re.compile(rf'({NAME})\s*+(?:=([^["“]++))?(?:\[([^]]*+)\])?\s*+(?:{_LABEL})?')
_CORRELATION = re.compile(rf"corr\s*\(\s*({NAME})\s*,\s*({NAME})\s*\)\s*=")
_EXAMPLES = {
    "parameter": 'beta = 0.99, or with a slider range and a label, phi = 1.5 [0, 3] "inflation response"',
    "shock": 'e = 0.5 (its standard deviation), e = 0.5 "demand shock", or corr(e, u) = 0.3',
    "variable": 'y "output gap"',
}


def without_comments(text: str) -> str:
    """The text with spaces in place of comments."""
    return re.sub(
        rf"{_LABEL}|(?P<comment>{COMMENT})|/\*(?s:.*)",
        lambda match: re.sub(".", " ", match[0]) if match["comment"] else match[0],
        text,
    )


def read_short_form(text: str, name: str = "") -> ModelFile:
    lists, equations = _Lists(), []
    source, offset = Source(without_comments(text)), 0
    lines = source.text.split("\n")
    headings = [HEADING.match(line) for line in lines]
    is_headed = any(heading and heading[1].lower() not in _EXAMPLES for heading in headings)
    kind, runs_on = "equation", False
    for line, original, heading in zip(lines, text.split("\n"), headings, strict=True):
        start = heading.end() if heading else 0
        if heading:
            kind, runs_on = heading[1].lower().replace("model", "equation"), is_headed or not line[start:].strip()
        equations.append(" " * start + line[start:] if kind == "equation" else "")
        if kind != "equation":
            for entry in Span(source, offset + start, line[start:]).split(",;"):
                lists.add(kind, entry)
            if not (is_headed or (runs_on and original.strip()) or line.rstrip().endswith(",")):
                kind = "equation"
        offset += len(line) + 1
    if not (statements := parse_statements("\n".join(equations))):
        raise MacrolabError("There are no equations. Type them after the parameters and shocks, below a blank line.")
    return lists.model(statements, name)


def _expression(span: Span) -> Node:
    if not (tokens := span.tokens()):
        raise error_at(span, "A value is missing here.")
    return Parser(tokens).expression()


def _value(span: Span) -> float | Node:
    """A number, unless the text is a definition in terms of parameters."""
    tree = _expression(span)
    if any(names_in(tree)):
        return tree
    if abs(value := evaluate(tree, {})) < float("inf"):
        return value
    raise error_at(span, f"'{shorten(span.text)}' is not finite: it is too large or undefined. Change it.")


class _Lists:
    def __init__(self) -> None:
        self._values: dict[str, dict[str, float | Node]] = {kind: {} for kind in _EXAMPLES}
        self._correlations: dict[tuple[str, str], float | Node] = {}
        self._variables: dict[str, Span] = {}
        self._labels: dict[str, str] = {}
        self._sliders: dict[str, tuple[float, float]] = {}

    def add(self, kind: str, span: Span) -> None:
        if not span.text:
            return
        if kind == "shock" and (pair := _CORRELATION.match(span.text)):
            self._correlations[pair[1], pair[2]] = _value(span.part(pair.end()))
            return
        entry = _ENTRY.fullmatch(span.text)
        if not entry or kind == ("variable" if entry[2] else "parameter") or (entry[3] and kind != "parameter"):
            raise error_at(
                span,
                f"'{shorten(span.text)}' is not a {kind}. Write one as {_EXAMPLES[kind]}. "
                "Commas separate them, and decimals take a point.",
            )
        name = entry[1]
        if any(name in listed for listed in self._values.values()):
            raise error_at(span, f"'{shorten(name)}' is listed twice. Remove or rename one.")
        if "=" in (entry[2] or ""):
            raise error_at(span, f"A comma is missing between two {kind}s.")
        value = self._values[kind][name] = _value(span.part(*entry.span(2))) if entry[2] else 1.0
        if entry[3] is not None:
            self._sliders[name] = _slider(span.part(*entry.span(3)), value)
        if kind == "variable":
            self._variables[name] = span
        if entry[4]:
            self._labels[name] = entry[4]

    def model(self, statements: list[Equation | Definition], name: str) -> ModelFile:
        parameters, shocks = self._values["parameter"], self._values["shock"]
        for value in (*parameters.values(), *shocks.values(), *self._correlations.values()):
            for use in names_in(value) if isinstance(value, Node) else ():
                if use.name not in parameters:
                    raise error_at(use, unknown_name("parameter", use.name, parameters))
        try:
            model = ModelFile(
                statements,
                parameters,
                shocks,
                correlations=self._correlations,
                labels=self._labels,
                name=name,
            )
        except MacrolabError as error:
            if shocks or parameters:
                raise
            hint = "Name the parameters and shocks on lines such as 'parameters: a = 0.9' and 'shocks: e = 1'."
            if isinstance(error, TextError):
                raise error_at(error, f"{error.reason} {hint}") from None
            raise MacrolabError(f"{error} {hint}") from None
        for variable, span in self._variables.items():
            if variable not in model.variables:
                raise error_at(span, unknown_name("variable", variable, model.variables))
        return model._knowing(shown=tuple(self._variables), _sliders=self._sliders)


def _slider(span: Span, value: float | Node) -> tuple[float, float]:
    if isinstance(value, Node):
        raise error_at(span, "A parameter that is defined from others follows them, so it takes no slider range.")
    match [_value(end) for end in span.split(",")]:
        case [float(low), float(high)] if low <= value <= high and 0 < high - low < float("inf"):
            return low, high
    raise error_at(span, f"A slider range is two numbers, low then high, with the value {value:g} between them.")
