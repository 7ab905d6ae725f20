"""The `shocks` block."""

import re
from collections.abc import Iterable

from ...errors import shorten, unknown_name
from ..grammar.syntax import Call, Name, Node, Power, Product
from ..grammar.tokens import NAME, error_at
from .calibration import Calibration, Version
from .declarations import Declarations
from .expressions import parser_for
from .source import Span

_ENTRY = re.compile(rf"(?i:(var|corr))\s++({NAME})(?:\s*+,\s*+({NAME}))?\s*+(=|\Z)")
Pair = tuple[str, str]


class Shocks:
    """Standard deviations and covariances. A later block changes only what it mentions."""

    def __init__(self, declared: Declarations, calibration: Calibration) -> None:
        self._declared, self._calibration = declared, calibration
        self.sizes: dict[str, Version] = {}
        self._covariances: dict[Pair, Version] = {}
        self._correlations: dict[Pair, tuple[Version, dict[str, Version]]] = {}

    def read(self, body: Iterable[Span], overwrite: bool) -> list[tuple[Span, str]]:
        """Take in one block, and return what in it was skipped."""
        if overwrite:
            self.sizes, self._covariances, self._correlations = {}, {}, {}
        skipped, correlations, spans = [], {}, iter(body)
        for span in spans:
            if not (entry := _ENTRY.match(span.text)):
                raise error_at(span, "Write a shock as var e; stderr 0.5; or var e = 0.25; or corr e, u = 0.3;")
            word, names, value = entry[1].lower(), self._names(span, entry[2], entry[3]), span.part(entry.end())
            if not entry[4]:
                value = next(spans, span)
                if value.text.lower().startswith("periods") and next(spans, span).text.lower().startswith("values"):
                    skipped.append((span, f"the deterministic path of {names[0]}"))
                    continue
                if not re.match(r"(?i:stderr)\b", value.text) or len(names) > 1:
                    raise error_at(span, f"'{shorten(span.text)}' needs a value, as in var e; stderr 0.5;")
                word, value = "stderr", value.part(len("stderr"))
            if any(self._declared.kinds[name] == "var" for name in names):
                skipped.append((span, f"the measurement error of {names[0]}"))
                continue
            tree = parser_for(value, self._declared.kinds).expression()
            if word == "corr" and len(names) == 1:
                raise error_at(span, "A correlation needs two different shocks, as in corr e, u = 0.3;")
            if len(names) == 1:
                self.set_size(names[0], tree, is_variance=word == "var")
            elif word == "var":
                self._correlations.pop((names[0], names[1]), None)
                self._covariances[names[0], names[1]] = self._calibration.compute("covariance", tree)
            else:
                correlations[names[0], names[1]] = self._calibration.compute("correlation", tree)
        # Dynare turns a correlation into a covariance at the end of its block.
        for pair, correlation in correlations.items():
            self._covariances.pop(pair, None)
            self._correlations[pair] = correlation, {name: self.sizes[name] for name in pair if name in self.sizes}
        return skipped

    def _names(self, span: Span, *given: str | None) -> list[str]:
        names = sorted({name for name in given if name})
        for name in names:
            if self._declared.kinds.get(name) not in ("varexo", "var"):
                raise error_at(span, unknown_name("shock", name, self._declared.named("varexo")))
        return names

    def set_size(self, shock: str, tree: Node, is_variance: bool = False) -> None:
        if is_variance and isinstance(tree, Power) and str(tree.exponent) == "2":
            tree, is_variance = tree.base, False
        size = self._calibration.compute(f"{shock}_std", tree)
        if is_variance and size.value < 0:
            raise error_at(tree, f"The variance of {shock} is negative: {size.value:g}. Give it 0 or more.")
        if is_variance or size.value < 0:
            call = Call(tree.line, tree.column, "sqrt" if is_variance else "abs", (tree,))
            size = self._calibration.compute(size.name, call)
        self.sizes[shock] = size

    def links(self) -> tuple[dict[Pair, Version], dict[Pair, Version]]:
        """The correlations and the covariances in force."""
        correlations, covariances = {}, dict(self._covariances)
        for pair, (correlation, sizes) in self._correlations.items():
            if len(sizes) < 2:
                continue
            if all(self.sizes[name] is size for name, size in sizes.items()):
                correlations[pair] = correlation
                continue
            place, scope = (correlation.tree.line, correlation.tree.column), {"": correlation, **sizes}
            product = Product(*place, tuple(("*", Name(*place, name)) for name in scope))
            covariances[pair] = self._calibration.compute("covariance", product, scope)
        return correlations, covariances
