"""A linear rational-expectations model, from its equations as text."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any, Self

import pandas as pd

from ..errors import MacrolabError, shorten
from ..parameters import Parameter
from ..reports import Report, Section
from .arrays import Array, counted, listing
from .calibration import Calibration, Pair, Value, as_dict, checked_names
from .determinacy import Determinacy, DeterminacyError
from .grammar.parser import parse_statements
from .grammar.syntax import Definition, Equation, Node
from .solution import Solution
from .structure import Structure
from .system import System
from .terms import MAX_VARIABLES, Terms
from .verbs import Solvable

Statement = Equation | Definition


class LinearModel(Solvable, Report):
    """Equations in Dynare's notation, one a line or ended by `;`. x(+1) is E_t x_{t+1}, and x(-1) is x_{t−1}.

    `parameters` gives each a number, or text that defines it from others. `shocks` gives each white-noise innovation
    its standard deviation, and `correlations` or `covariances` link pairs of them. Every other name is a variable,
    unless `variables` lists them. `labels` and `symbols` give long names and TeX names for charts and sliders.

    >>> model = LinearModel("p = a*p(+1) + d; d = 0.8*d(-1) + e", parameters={"a": 0.9}, shocks={"e": 1.0})
    >>> model.solve().irf("e", periods=2).round(3)
                p    d
    period
    0       3.571  1.0
    1       2.857  0.8
    >>> model.replace(a=1.1).determinacy().verdict
    'multiple'
    """

    def __init__(
        self,
        equations: str | Sequence[str] | Sequence[Statement],
        parameters: Mapping[str, Value] | None = None,
        shocks: Mapping[str, Value] | Sequence[str] | None = None,
        *,
        correlations: Mapping[Pair, Value] | None = None,
        covariances: Mapping[Pair, Value] | None = None,
        variables: Sequence[str] | None = None,
        labels: Mapping[str, str] | None = None,
        symbols: Mapping[str, str] | None = None,
        name: str = "",
    ) -> None:
        self._text, self._statements = _read(equations)
        self._calibration = calibration = Calibration(parameters, shocks, correlations, covariances)
        if variables is not None:
            variables = checked_names("variables", variables, MAX_VARIABLES)
            if both := [each for each in variables if each in calibration.values or each in calibration.shocks]:
                raise MacrolabError(f"{listing(both)} cannot be both a variable and a parameter or shock. Rename one.")
        terms = Terms(self._statements, calibration.values, calibration.shocks, variables)
        self._structure = Structure(terms, list(calibration.shocks))
        self._coefficients = self._structure.coefficients(calibration.values)
        self._name = str(name)
        self._labels = {key: str(text) for key, text in as_dict("labels", labels).items()}
        self._symbols = {key: str(text) for key, text in as_dict("symbols", symbols).items()}
        self._declared: dict[str, Parameter] = {}
        self._decided: System | None = None

    def replace(self, changes: Mapping[str, float] | None = None, /, **named: float) -> Self:
        """A new model with these parameters changed. A shock's name sets its standard deviation.

        Parameters defined from others follow, unless they are set themselves. For a name that Python reserves, pass a
        dictionary: `replace({"lambda": 0.5})`.
        """
        named = named if changes is None else as_dict("The changes", changes) | named
        for name in self._declared.keys() & named.keys():
            self._declared[name].check(named[name])
        return self._with(named)

    def _with(self, changes: Mapping[str, float]) -> Self:
        new = object.__new__(type(self))
        vars(new).update(vars(self))
        new._calibration, new._decided = self._calibration.replace(changes), None
        new._coefficients = self._structure.coefficients(new._calibration.values)
        return new

    def _system(self) -> System:
        if self._decided is None:
            self._decided = self._structure.system(self._coefficients)
        return self._decided

    def determinacy(self) -> Determinacy:
        return self._system().determinacy

    def solve(self) -> Solution:
        system, calibration = self._system(), self._calibration
        if system.rule is None:
            raise DeterminacyError(system.determinacy)
        shocks = tuple(calibration.shocks)
        return Solution(self._structure, system.rule, system.determinacy, shocks, calibration.factor, self._labels)

    def _matrices(self, arrays: Mapping[str, Array], count: int) -> Array:
        return self._structure.matrices(self._calibration.spread(arrays), count)

    def to_mod(self, path: str | Path | None = None) -> str:
        """The model as a Dynare file, which is also written to `path` if that is given."""
        from .dynare.writer import to_mod

        return to_mod(self, path)

    @property
    def linear(self) -> Self:
        return self

    @property
    def name(self) -> str:
        return self._name

    @property
    def equations(self) -> str:
        return "\n".join(f"{each};" for each in self._statements) if self._text is None else self._text

    @property
    def statements(self) -> tuple[Statement, ...]:
        """The equations and local definitions, parsed."""
        return self._statements

    @property
    def variables(self) -> tuple[str, ...]:
        return self._structure.variables

    @property
    def size(self) -> int:
        """The number of roots. The time to solve grows with its cube."""
        return self._structure.layout.size

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter, those defined from others included."""
        return dict(self._calibration.values)

    @property
    def definitions(self) -> Mapping[str, Node]:
        """The parameters that follow others, each after those it needs."""
        return MappingProxyType(self._calibration.definitions)

    @property
    def declarations(self) -> Mapping[str, Parameter]:
        """Symbol, meaning and value of each parameter that follows no other."""
        return {
            name: self._declared.get(name)
            or Parameter(name, value, self._symbols.get(name, ""), self._labels.get(name, ""))
            for name, value in self._calibration.values.items()
            if name not in self._calibration.definitions
        }

    @property
    def shocks(self) -> dict[str, float]:
        """The standard deviation of each shock."""
        return dict(self._calibration.sizes)

    @property
    def shock_definitions(self) -> Mapping[str, Node]:
        return MappingProxyType(self._calibration.shocks)

    @property
    def correlations(self) -> Mapping[Pair, Node]:
        return MappingProxyType(self._calibration.correlations)

    @property
    def covariances(self) -> Mapping[Pair, Node]:
        return MappingProxyType(self._calibration.covariances)

    def shock_covariance(self) -> pd.DataFrame:
        factor, names = self._calibration.factor, list(self._calibration.shocks)
        return pd.DataFrame(factor @ factor.T, names, names)

    @property
    def labels(self) -> Mapping[str, str]:
        return MappingProxyType(self._labels)

    @property
    def symbols(self) -> Mapping[str, str]:
        return MappingProxyType(self._symbols)

    def _sections(self) -> Iterable[Section]:
        counts = counted(len(self.variables), "variable"), counted(len(self.shocks), "shock")
        yield f"{self._name or 'LinearModel'}: {', '.join(counts)}"
        yield from map(str, self._statements)
        for values, heading in ((self.parameters, "value"), (self.shocks, "standard deviation")):
            if values:
                table = pd.DataFrame({heading: values})
                for column, texts in (("defined as", self.definitions), ("meaning", self._labels)):
                    if texts.keys() & values.keys():
                        table[column] = [str(texts.get(name, "")) for name in values]
                yield table


def _read(equations: Any) -> tuple[str | None, tuple[Statement, ...]]:
    if isinstance(equations, list | tuple):
        if all(isinstance(each, Equation | Definition) for each in equations):
            return None, tuple(equations)
        if all(isinstance(each, str) for each in equations):
            equations = ";\n".join(equations)
    if not isinstance(equations, str):
        raise MacrolabError(f"Give the equations as text, one a line, not as {shorten(repr(equations))}.")
    return equations, tuple(parse_statements(equations))
