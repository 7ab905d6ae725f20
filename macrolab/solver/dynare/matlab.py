"""MATLAB is never run. Plain arithmetic is followed, and whatever else would change the model is refused."""

import re
from collections.abc import Iterator

from ...errors import shorten, unknown_name
from ..grammar.syntax import Node
from ..grammar.tokens import NAME, TextError, error_at
from .calibration import Calibration
from .declarations import Declarations
from .expressions import parser_for
from .source import Span
from .vocabulary import REFUSED_OPTIONS

_OPENS = ("if", "for", "parfor", "while", "switch", "try", "function")
_CLOSES = ("end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction")
_ASSIGNMENT = re.compile(r"([^=<>~!]*+)=(?!=)")
_SET_PARAMETER = re.compile(rf"""set_param_value\s*\(\s*['"]({NAME})['"]\s*,(.*)\)""", re.DOTALL)
_SETTER = re.compile(r"\b(?:set_param_value|set_all_parameters|set_parameters|set_shock_stderr_value)\b")
_MODEL_FIELD = re.compile(r"\bM_\.(?:params|Sigma_e|Correlation_matrix)\b|\bM_\b(?!\.)|\boo_\.exo_steady_state\b")
_REFUSED_OPTION = re.compile(rf"options_\.({'|'.join(REFUSED_OPTIONS)})\s*=(?!\s*(?:0|false)$)")
CALLS_STOCH_SIMUL = re.compile(r"^[^'\"=]*+=\s*stoch_simul\s*\(")


def expression_or_fault(span: Span, declared: Declarations) -> Node | TextError:
    try:
        return parser_for(span, declared.kinds).expression()
    except TextError as error:
        return error_at(
            error, f"'{shorten(span.text)}' is not plain arithmetic, and MATLAB is not run. Write a number."
        )


def targets(left: str) -> Iterator[str]:
    """The names that `a`, `a(2)`, `a.b` or `[a, b]` assigns to."""
    return iter(re.findall(NAME, left)[: None if left.startswith("[") else 1])


class Matlab:
    def __init__(self, declared: Declarations, calibration: Calibration) -> None:
        self._declared, self._calibration = declared, calibration
        self._open: list[tuple[str, Span]] = []
        self.notes: list[str] = []

    def refuse_if_conditional(self, span: Span, what: str) -> None:
        if self._open:
            word, opening = self._open[-1]
            raise error_at(
                span,
                f"{what} inside the MATLAB '{word}' of line {opening.line} is not supported, since MATLAB is not run. "
                "Move it out, or use @#if or @#for.",
            )

    def follow(self, line: Span) -> bool:
        """Take in one line, and say whether all of it was understood."""
        return all([self._statement(span) for span in line.split(",;") if span.text])  # noqa: C419

    def _statement(self, span: Span) -> bool:
        word = re.split(r"\W", span.text, maxsplit=1)[0]
        if word in _CLOSES:
            del self._open[-1:]
            return False
        if word in _OPENS:
            self._open.append((word, span))
            span = span.part(len(word))
        if option := _REFUSED_OPTION.match(span.text):
            raise error_at(
                span, f"The option {option[1]} is not supported. Remove it, and write the model as it is meant."
            )
        if call := _SET_PARAMETER.fullmatch(span.text):
            self.refuse_if_conditional(span, "set_param_value")
            if self._declared.kinds.get(call[1]) != "parameters":
                raise error_at(span, unknown_name("parameter", call[1], self._declared.named("parameters")))
            self._calibration.assign(call[1], expression_or_fault(span.part(*call.span(2)), self._declared))
            return True
        assignment = _ASSIGNMENT.match(span.text)
        left = assignment[1].strip() if assignment else ""
        writes = span.text if word in ("eval", "evalin", "evalc") else left.partition("(")[0]
        if found := _SETTER.search(span.text) or _MODEL_FIELD.search(writes):
            raise error_at(
                span,
                f"Changing the model through {found[0]} is not supported, since MATLAB is not run. "
                "Assign each parameter as name = value; and each variance in a shocks block.",
            )
        if word == "load":  # It may replace any MATLAB variable.
            current = self._calibration.current
            for name in [name for name in current if name not in self._declared.kinds]:
                del current[name]
        if not assignment:
            return False
        if self._declared.kinds.get(left) == "parameters":
            self.notes.append(f"Line {span.line} does not set {left}: Dynare takes that whole line for MATLAB.")
            return False
        if left.isidentifier() and not self._open:
            self._calibration.assign(left, expression_or_fault(span.part(assignment.end()), self._declared))
            return self._calibration.current[left].fault is None
        for name in targets(left):
            if self._declared.kinds.get(name) != "parameters":
                reason = f"'{shorten(name)}' is computed by MATLAB, which is not run. Assign it a number."
                self._calibration.assign(name, error_at(span, reason))
        return False
