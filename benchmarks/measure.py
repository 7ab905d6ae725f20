"""Timing, and the one shape in which every benchmark reports."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Comparison:
    """Our figure beside a peer's from the same run, in seconds unless `unit` says otherwise.

    The target is `faster_by` (peer ÷ ours is at least this) or `at_most` (ours ÷ peer is at most this).
    A `theirs` of None means that the peer is not installed; an empty `peer` makes it a figure on its own.
    """

    work: str
    ours: float
    peer: str = ""
    theirs: float | None = None
    faster_by: float | None = None
    at_most: float | None = None
    unit: str = "s"

    def _show(self, value: float) -> str:
        if self.unit != "s":
            return f"{value:,.0f} {self.unit}"
        scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
        return f"{value * scale:.3g} {unit}"

    @property
    def missed(self) -> bool:
        if self.theirs is None:
            return False
        too_slow = self.faster_by is not None and self.theirs < self.faster_by * self.ours
        return too_slow or (self.at_most is not None and self.ours > self.at_most * self.theirs)

    def row(self) -> str:
        """A row of a Markdown table."""
        peer = ratio = target = ""
        if self.theirs is None:
            peer = self.peer and f"{self.peer}: skipped, not installed"
        elif self.theirs == 0:
            target = "none"
        elif self.at_most is not None:
            peer, ratio = f"{self.peer}: {self._show(self.theirs)}", f"{self.ours / self.theirs:.2f} times"
            target = f"at most {self.at_most:g}"
        else:
            factor, word = max((self.theirs / self.ours, "faster"), (self.ours / self.theirs, "slower"))
            peer, ratio = f"{self.peer}: {self._show(self.theirs)}", f"{factor:,.1f} times {word}"
            target = "" if self.faster_by is None else f"at least {self.faster_by:g}"
        return f"| {self.work} | {self._show(self.ours)} | {peer} | {ratio} | {target}{': MISSED' * self.missed} |"


def seconds(*jobs: Callable[[], object], rounds: int = 9, at_least: float = 0.02) -> list[float]:
    """The median time of each job. The jobs take turns, so that a change in the machine's load hits all alike."""
    repeats = []
    for job in jobs:
        job()
        start = time.perf_counter()
        job()
        repeats.append(max(1, int(at_least / max(time.perf_counter() - start, 1e-7))))
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, count, record in zip(jobs, repeats, times, strict=True):
            start = time.perf_counter()
            for _ in range(count):
                job()
            record.append((time.perf_counter() - start) / count)
    return [median(record) for record in times]
