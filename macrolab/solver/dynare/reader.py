"""Statements → the model in force at the first `stoch_simul`."""

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence

from ...errors import MacrolabError, shorten
from ..grammar.syntax import Definition, Equation, Node, Number, names_in
from ..grammar.tokens import NAME, TextError, error_at
from ..terms import Terms
from .calibration import Calibration, Version
from .declarations import Declarations
from .expressions import parser_for
from .macros import expand
from .matlab import CALLS_STOCH_SIMUL, Matlab, expression_or_fault, targets
from .model_file import ModelFile
from .shocks import Pair, Shocks
from .source import Span
from .statements import Statement, read_statements
from .vocabulary import DECLARATIONS, ESTIMATIONS, FILTERS, REFUSED, REFUSED_EARLY, REFUSED_OPTIONS, SIMULATIONS

_READ_ANYWHERE = (*DECLARATIONS, "predetermined_variables", "model", "steady_state_model")


def read_dynare(text: str, name: str = "", notes: Sequence[str] = ()) -> ModelFile:
    return _Run(read_statements(expand(text)), notes).model(name)


def _simulates(statement: Statement) -> bool:
    is_call = statement.kind == "matlab" and CALLS_STOCH_SIMUL.match(statement.span.text)
    return statement.kind == "stoch_simul" or bool(is_call)


def _assignment(span: Span) -> tuple[str, Span]:
    left, equals, _ = span.text.partition("=")
    if not equals:
        raise error_at(span, f"'{shorten(span.text)}' is not an assignment. Write name = value;")
    return left.strip(), span.part(len(left) + 1)


class _Run:
    """Declarations and the model count wherever they stand; values are set in order, up to the first use of them."""

    def __init__(self, statements: list[Statement], notes: Sequence[str]) -> None:
        self._statements, self._notes = statements, list(notes)
        self._declared, self._values = Declarations(), Calibration()
        self._shocks, self._matlab = Shocks(self._declared, self._values), Matlab(self._declared, self._values)
        self._skipped: list[tuple[int, int, str]] = []
        self._levels: dict[str, tuple[Span, str]] = {}
        self._steady_state: list[tuple[str, Node | TextError]] = []
        self._shown: list[str] = []
        self._periods: int | None = None

    def model(self, name: str) -> ModelFile:
        equations = self._structure()
        statements = self._statements
        uses = [at for at, each in enumerate(statements) if _simulates(each)]
        uses = uses or [at for at, each in enumerate(statements) if each.kind in (*ESTIMATIONS, *SIMULATIONS)]
        last = uses[0] if uses else len(statements)
        for position, statement in enumerate(statements):
            if statement.kind in _READ_ANYWHERE:
                continue
            if position == last and _simulates(statement):
                self._simulate(statement)
            elif position >= last or not self._step(statement):
                self._skip(statement.span, statement.kind)
        self._use_starting_values(statements[: last + 1])
        self._run_steady_state()
        try:
            self._check_values(equations)
        except TextError:
            # If the equations are not linear either, that is the first thing to know.
            Terms(equations, *(self._declared.named(kind) for kind in ("parameters", "varexo", "var")))
            raise
        return self._build(equations, name)

    def _bodies(self, kind: str) -> list[Span]:
        return [span for statement in self._statements if statement.kind == kind for span in statement.body]

    def _structure(self) -> list[Equation | Definition]:
        for statement in self._statements:
            if statement.kind in REFUSED:
                raise error_at(statement.span, f"{statement.kind} is not supported. {REFUSED[statement.kind]}")
            if statement.kind in DECLARATIONS:
                self._declared.declare(statement)
            elif statement.kind == "predetermined_variables":
                self._declared.predetermine(statement)
        if not (spans := self._bodies("model")):
            raise MacrolabError("The file has no equations. They belong between 'model(linear);' and 'end;'.")
        for span in self._bodies("steady_state_model"):
            left, right = _assignment(span)
            tree = expression_or_fault(right, self._declared)
            if not left.isidentifier():
                tree = error_at(span, "A MATLAB function is not run. Give each of its results a formula.")
            self._steady_state += [(target, tree) for target in targets(left)]
        return self._declared.equations(spans)

    def _step(self, statement: Statement) -> bool:
        """Carry out a statement, and say whether it was used."""
        kind, span = statement.kind, statement.span
        if kind in REFUSED_EARLY:
            raise error_at(span, f"{span.text[: len(kind)]} is not supported. {REFUSED_EARLY[kind]}")
        if kind == "matlab":
            return self._matlab.follow(span)
        if kind == "assignment":
            name, right = _assignment(span)
            self._matlab.refuse_if_conditional(span, f"Setting {name}")
            if "\n" in right.text and "=" in right.text:
                raise error_at(span, "A ';' is missing after this assignment.")
            self._values.assign(name, parser_for(right, self._declared.kinds).expression())
        elif kind == "shocks":
            self._matlab.refuse_if_conditional(span, "A shocks block")
            for skipped in self._shocks.read(statement.body, overwrite="overwrite" in statement.options()[0]):
                self._skip(*skipped)
        elif kind in ("initval", "endval"):
            self._note_levels(statement)
        elif kind in ("steady", "check"):
            self._run_steady_state()
        elif kind in ESTIMATIONS:
            self._notes.append(
                f"The {kind} on line {span.line} is not run, so the parameters keep the values that the file assigns. "
                "Dynare would go on with the estimates."
            )
        return kind in ("assignment", "shocks")

    def _note_levels(self, block: Statement) -> None:
        for span in block.body:
            name, right = _assignment(span)
            if self._declared.kinds.get(name) == "varexo":
                self._levels[name] = span, block.kind
                if self._values.compute(name, expression_or_fault(right, self._declared)).value == 0:
                    del self._levels[name]

    def _simulate(self, statement: Statement) -> None:
        for name, (span, block) in self._levels.items():
            raise error_at(
                span,
                f"A shock with a mean, as {block} gives {name}, is not supported. Put the constant in the equations.",
            )
        if statement.kind == "matlab":
            return
        options, rest = statement.options()
        for option, value in options.items():
            if option in REFUSED_OPTIONS:
                reason = f"The option {option} is not supported. Remove it, and write the model as it is meant."
                raise error_at(statement.span, reason)
            if option in (*FILTERS, "relative_irf", "qz_criterium") and value != "0":
                self._notes.append(f"The option {option} on line {statement.span.line} is not applied.")
        self._shown = [name for name in re.findall(NAME, rest.text) if self._declared.kinds.get(name) == "var"]
        if re.fullmatch("[1-9][0-9]{0,2}", options.get("irf", "")):
            self._periods = int(options["irf"])

    def _skip(self, span: Span, what: str) -> None:
        what, line = (
            {"matlab": "MATLAB", "assignment": shorten(span.text.partition("=")[0].strip()) + " = …"}.get(what, what),
            span.line,
        )
        if what == "MATLAB" and self._skipped and self._skipped[-1][2] == what and self._skipped[-1][1] <= line:
            self._skipped[-1] = self._skipped[-1][0], line, what
        else:
            self._skipped.append((line, line, what))

    def _run_steady_state(self) -> None:
        """The block may set parameters, from its own temporaries and the steady state of variables."""
        kinds = self._declared.kinds
        if not any(kinds.get(name) == "parameters" for name, _ in self._steady_state):
            return
        zero = self._values.compute("zero", Number(1, 1, 0.0))
        scope = ChainMap(dict.fromkeys(self._declared.named("varexo"), zero), self._values.current)
        for name, tree in self._steady_state:
            scope[name] = self._values.compute(f"{name}_ss" if kinds.get(name) == "var" else name, tree, scope)
            if kinds.get(name) == "parameters":
                self._values.current[name] = scope[name]

    def _use_starting_values(self, statements: list[Statement]) -> None:
        """A file made for estimation may give a value nowhere but in `estimated_params`."""
        starts: dict[str, Span] = {}
        for span in self._bodies("estimated_params") + self._bodies("estimated_params_init"):
            subject, *fields = span.split(",")
            if fields and fields[0].text.lower().endswith("_pdf"):
                del fields[0]  # the prior's mean follows its shape
            if fields and fields[0].text:
                starts[" ".join(subject.text.split())] = fields[0]
        kinds, taken = self._declared.kinds, []
        only_simulates = _simulates(statements[-1]) and not any(each.kind in ESTIMATIONS for each in statements)
        set_later = {name for name, _ in self._steady_state}
        for name, span in starts.items():
            shock = name.removeprefix("stderr ")
            if kinds.get(name) == "parameters" and name not in self._values.current and name not in set_later:
                self._values.assign(name, expression_or_fault(span, self._declared))
            elif kinds.get(shock) == "varexo" and shock not in self._shocks.sizes and not only_simulates:
                self._shocks.set_size(shock, parser_for(span, kinds).expression())
            else:
                continue
            taken.append(shock)
        if taken:
            self._notes.append(f"These take their starting values in estimated_params: {', '.join(taken)}.")

    def _check_values(self, equations: list[Equation | Definition]) -> None:
        for statement in equations:
            for name in names_in(statement):
                if self._declared.kinds.get(name.name) != "parameters":
                    continue
                if name.name not in self._values.current:
                    causes = "".join(f" {note}" for note in (*self._notes, *self._matlab.notes)[:3])
                    advice = f"Assign it in this file, before stoch_simul, as in {name.name} = 0.5;"
                    raise error_at(name, f"The parameter '{name.name}' has no value. {advice}{causes}")
                self._values.current[name.name].checked()

    def _build(self, equations: list[Equation | Definition], name: str) -> ModelFile:
        declared, sizes = self._declared, self._shocks.sizes
        correlations, covariances = self._shocks.links()
        parameters, values = self._values.settle(
            declared.named("parameters"),
            [*sizes.values(), *correlations.values(), *covariances.values()],
            [*declared.kinds, *(each.name for each in equations if isinstance(each, Definition))],
        )

        def valued(versions: Mapping[Pair, Version]) -> dict[Pair, float | Node]:
            return {pair: values[version] for pair, version in versions.items()}

        kept = {*parameters, *declared.named("var"), *declared.named("varexo")}
        model = ModelFile(
            equations,
            parameters,
            {shock: values[sizes[shock]] if shock in sizes else 0.0 for shock in declared.named("varexo")},
            correlations=valued(correlations),
            covariances=valued(covariances),
            variables=declared.named("var"),
            labels={key: label for key, label in declared.labels.items() if key in kept},
            symbols={key: symbol for key, symbol in declared.symbols.items() if key in kept},
            name=name,
        )
        skipped = [f"line {a}: {what}" if a == b else f"lines {a}–{b}: {what}" for a, b, what in self._skipped]
        return model._knowing(
            skipped=tuple(dict.fromkeys(skipped)),
            notes=(*self._notes, *self._matlab.notes),
            shown=tuple(dict.fromkeys(self._shown)),
            periods=self._periods,
        )
