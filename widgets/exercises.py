"""Exercises that check themselves against the library. Their texts may hold `$…$` mathematics."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from macrolab.checks import finite_number, one_of, whole_number
from macrolab.errors import MacrolabError

from .activities import Activity
from .controls import read_number

if TYPE_CHECKING:
    from .widget import LessonWidget


class Feedback(NamedTuple):
    correct: bool
    reply: str


@dataclass(frozen=True, eq=False, repr=False)
class Exercise:
    """`solution` is the worked solution, or a function that writes it from the right answer."""

    question: str
    _: KW_ONLY
    hint: str
    solution: str | Callable[[Any], str]

    def right_answer(self) -> Any:
        raise NotImplementedError

    def check(self, answer: Any) -> Feedback:
        raise NotImplementedError

    def worked_solution(self) -> str:
        return self.solution if isinstance(self.solution, str) else self.solution(self.right_answer())

    def show(self) -> "LessonWidget":
        """The live exercise. A notebook shows it when it ends a cell."""
        from .live import LiveActivity
        from .widget import LessonWidget

        return LessonWidget(LiveActivity(self.activity) if isinstance(self, GoalExercise) else None, self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.question!r})"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class NumberExercise(Exercise):
    """`answer` computes the number. `mistakes` maps a reply to the function that computes that likely mistake.

    >>> NumberExercise("A third?", answer=lambda: 1 / 3, hint="Divide.", solution="0.33").check("0,33").correct
    True
    """

    answer: Callable[[], float]
    tolerance: float = 0.01
    unit: str = ""
    mistakes: Mapping[str, Callable[[], float]] = field(default_factory=dict)

    def right_answer(self) -> float:
        return float(self.answer())

    def check(self, answer: Any) -> Feedback:
        try:
            typed = read_number(answer.strip().removesuffix(self.unit)) if isinstance(answer, str) else answer
            number = finite_number("The answer", typed)
        except MacrolabError:
            return Feedback(False, "Type one number, such as 0.25 or −3.")
        right = self.right_answer()

        def is_near(value: float) -> bool:
            return abs(number - value) <= self.tolerance * (1 + 1e-9)

        if is_near(right):
            return Feedback(True, "Right.")
        for reply, mistake in self.mistakes.items():
            if is_near(mistake()):
                return Feedback(False, reply)
        if is_near(-right):
            return Feedback(False, "The size is right. Look again at the sign.")
        if abs(number - right) <= 3 * self.tolerance:
            return Feedback(False, f"Close. The answer must be within {self.tolerance:g}, so keep more digits.")
        return Feedback(False, f"It is not {number:g}. Try again, or open the hint.")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ChoiceExercise(Exercise):
    """`options` maps each option to the reply that it gets. `answer` computes the right one, or its place from 0."""

    options: Mapping[str, str]
    answer: Callable[[], str | int]

    def right_answer(self) -> str:
        return self._option(self.answer())

    def check(self, answer: Any) -> Feedback:
        if answer is None:
            return Feedback(False, "Choose an answer first.")
        option = self._option(answer)
        return Feedback(option == self.right_answer(), self.options[option])

    def _option(self, given: Any) -> str:
        if isinstance(given, str):
            return one_of("option", given, self.options)
        return list(self.options)[whole_number("The option's place", given, 0, len(self.options) - 1)]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GoalExercise(Exercise):
    """A goal to reach with the controls of `activity`, which is usually made by `Activity.only`.

    `shortfall` takes the same arguments as the activity's function. It returns what is still wrong, or None when the
    goal is met. `example` holds settings that meet it.
    """

    activity: Activity
    shortfall: Callable[..., str | None]
    example: Mapping[str, Any]

    def right_answer(self) -> Mapping[str, Any]:
        return self.example

    def check(self, answer: Mapping[str, Any]) -> Feedback:
        try:
            inputs = {name: source.value for name, source in self.activity.inputs.items()}
            settings = self.activity._resolve_strictly(answer, inputs)
            if settings.error:
                raise settings.error
            wrong = self.shortfall(**settings.values, **inputs)
        except MacrolabError as error:
            wrong = str(error)
        return Feedback(not wrong, wrong or "You have reached the goal.")
