"""Rank tests, their bootstrap and restricted estimates, beside statsmodels and gretl."""

import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from statsmodels.tsa.vector_ar.vecm import coint_johansen

from macrolab.data import Market, load
from macrolab.econometrics import VecmFit, johansen, vecm

from .measure import Comparison, seconds

_REFERENCE = Path(__file__).parents[1] / "tests" / "reference" / "cointegration.json"
_GRETL_FLAGS = {"restricted constant": "--rc", "constant": "", "restricted trend": "--crt"}
_DRAWS, _REPEATS = 999, 20


def run() -> Iterator[Comparison]:
    yield from _rank_tests("denmark", 2)
    yield from _rank_tests("us_growth", 4)
    for number, case in enumerate(json.loads(_REFERENCE.read_text(encoding="utf-8"))["restrictions"], 1):
        yield from _restriction(number, case)
    yield from _growth()


def _rank_tests(name: str, lags: int) -> Iterator[Comparison]:
    data = load(name)
    values = data.to_numpy()
    ours, theirs = seconds(lambda: johansen(data, lags).trace_pvalues, lambda: coint_johansen(values, 0, lags - 1))
    yield Comparison(f"rank test with p-values, {name}", ours, "statsmodels", theirs, faster_by=1)
    in_gretl = _gretl_seconds(data, "", f"johansen {lags} {' '.join(data)} --silent")
    yield Comparison(f"rank test with p-values, {name}", ours, "gretl", in_gretl)

    # Each call of the loop tests one sample, as one null rank needs. The loop is spared simulating its samples.
    test = johansen(data, lags)
    one, every, loop = seconds(
        lambda: test.bootstrap(_DRAWS, rank=0),
        lambda: test.bootstrap(_DRAWS),
        lambda: [coint_johansen(values, 0, lags - 1) for _ in range(_DRAWS)],
        rounds=3,
    )
    yield Comparison(f"{_DRAWS} bootstrap draws of one null, {name}", one, "statsmodels loop", loop, faster_by=10)
    yield Comparison(f"{_DRAWS} draws of every null, {name}", every, "the same loop", loop, faster_by=10)


def _restriction(number: int, case: dict) -> Iterator[Comparison]:
    data, rank, text = load(case["data"]), case["rank"], case["restrictions"]
    model = {key: case[key] for key in ("lags", "deterministic", "seasonal")}
    fit = vecm(data, rank, **model)
    ours, test = seconds(lambda: fit.restrict(text).pvalue, lambda: johansen(data, **model).trace_pvalues)
    work = f"reference restriction {number}"
    yield Comparison(work, ours, "one rank test", test, at_most=200)
    if case["df"] and case["gretl_lr"] > case["lr"] + 0.01:
        flags = f"{_GRETL_FLAGS[case['deterministic']]} {'--seasonals' * case['seasonal']}"
        setup = f"vecm {case['lags']} {rank} {' '.join(data)} {flags} --silent"
        command = f"restrict --silent\n{_for_gretl(text, fit)}\nend restrict"
        yield Comparison(work, ours, "gretl, which misses the maximum", _gretl_seconds(data, setup, command))


def _for_gretl(text: str, fit: VecmFit) -> str:
    rows = list(fit.beta.index)
    numbered = re.sub(r"beta\[(\d), (\w+)\]", lambda found: f"b[{found[1]},{rows.index(found[2]) + 1}]", text)
    return numbered.replace("; ", "\n")


def _gretl_seconds(data: pd.DataFrame, setup: str, command: str) -> float | None:
    """By gretl's own stopwatch, so that its start is not counted. None if it is not installed."""
    if not shutil.which("gretlcli"):
        return None
    start = data.index[0]
    lines = [
        "set verbose off",
        "open data.csv --quiet",
        f"setobs 4 {start.year}:{start.quarter}",
        setup,
        "set stopwatch",
    ]
    lines += [*[command] * _REPEATS, 'printf "seconds=%g\\n", $stopwatch\n']
    with tempfile.TemporaryDirectory() as folder:
        data.to_csv(Path(folder, "data.csv"), index=False)
        Path(folder, "job.inp").write_text("\n".join(lines), encoding="utf-8")
        done = subprocess.run(["gretlcli", "-b", "job.inp"], cwd=folder, capture_output=True, text=True, check=True)
    return float(done.stdout.split("seconds=")[1].split()[0]) / _REPEATS


def _growth() -> Iterator[Comparison]:
    short, long = (Market().simulate(periods).data for periods in (1000, 10_000))
    jobs = {
        "rank test": lambda data: johansen(data).trace_pvalues,
        "restricted estimate": lambda data: vecm(data, 2).restrict("beta[1, w] = 0; beta[1, x] = beta[1, y]"),
        "99 bootstrap draws": lambda data: johansen(data).bootstrap(99, rank=2),
    }
    for name, job in jobs.items():
        ours, tenth = seconds(lambda job=job: job(long), lambda job=job: job(short), rounds=5)
        yield Comparison(f"{name}, 10,000 observations", ours, "1,000 observations", tenth, at_most=12)
