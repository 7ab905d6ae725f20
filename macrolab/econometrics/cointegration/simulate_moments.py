"""Writes moments.py: the mean and variance of the rank statistics' limit distributions.

With W a Brownian motion in d = n − r dimensions and u the time on [0, 1], the statistics tend to the trace and the
largest eigenvalue of ∫dW F′ (∫FF′)⁻¹ ∫F dW′, where F depends on the deterministic terms:

    none                  W
    restricted constant   (1, W)
    constant              (u, the first d − 1 of W), corrected for 1
    restricted trend      (u, W), corrected for 1
    trend                 (u², the first d − 1 of W), corrected for 1 and u

Random walks of N steps miss the moments by a term in 1/N. Each walk is therefore also read at every second step, and
the two answers are extrapolated to N = ∞.

Run `python -m macrolab.econometrics.cointegration.simulate_moments`; it takes a few minutes.
"""

from pathlib import Path

import numpy as np

MOST_TRENDS = 12
# case: (powers of u that come before W, how many of them are only corrected for, walks that a power replaces)
_CASES = {
    "none": (0, 0, 0),
    "restricted constant": (1, 0, 0),
    "constant": (2, 1, 1),
    "restricted trend": (2, 1, 0),
    "trend": (3, 2, 1),
}
_BATCH = 100


def limit_statistics(shocks: np.ndarray) -> np.ndarray:
    """Shocks (draws, trends, steps) → statistics (trace or largest, case, trends, draws)."""
    draws, trends, steps = shocks.shape
    powers = np.linspace(-1, 1, steps) ** np.arange(3)[:, None]
    regressors = np.concatenate([np.broadcast_to(powers, (draws, 3, steps)), shocks.cumsum(axis=2) - shocks], axis=1)
    squares, products = regressors @ regressors.mT, regressors @ shocks.mT
    statistics = np.empty((2, len(_CASES), trends, draws))
    for case, (leading, corrected, replaced) in enumerate(_CASES.values()):
        used = np.r_[:leading, 3 : 3 + trends]
        # Cholesky orthogonalises in order, so one factor serves every dimension.
        scores = np.linalg.solve(np.linalg.cholesky(squares[:, used[:, None], used]), products[:, used])
        for d in range(1, trends + 1):
            block = scores[:, corrected : leading + d - replaced, :d]
            eigenvalues = np.linalg.eigvalsh(block.mT @ block)
            statistics[:, case, d - 1] = eigenvalues.sum(axis=1), eigenvalues[:, -1]
    return statistics


def simulate_moments(draws: int = 200_000, steps: int = 1000, trends: int = MOST_TRENDS, seed: int = 1) -> np.ndarray:
    """An array (trace or largest, case, trends, mean or variance)."""
    generator = np.random.default_rng(seed)
    batches = draws // _BATCH
    raw = np.zeros((2, 2, len(_CASES), trends, 2))
    for _ in range(batches):
        fine = generator.standard_normal((_BATCH, trends, steps))
        coarse = (fine[..., ::2] + fine[..., 1::2]) / np.sqrt(2)
        for grid, shocks in enumerate((fine, coarse)):
            statistics = limit_statistics(shocks)
            raw[grid] += np.stack([statistics.mean(axis=-1), (statistics**2).mean(axis=-1)], axis=-1) / batches
    raw[..., 1] -= raw[..., 0] ** 2
    moments = 2 * raw[0] - raw[1]
    for case, (_, _, replaced) in enumerate(_CASES.values()):
        if replaced:
            moments[:, case, 0] = 1, 2  # F is not random, so the limit is exactly χ²(1)
    return moments


def as_source(moments: np.ndarray) -> str:
    """The table, to no more decimals than the simulation supports."""
    lines = [
        '"""(mean, variance) of the limit for n − r = 1, 2, … Simulated and written by simulate_moments.py."""',
        "",
    ]
    lines.append("# fmt: off")
    for name, table in zip(("TRACE", "MAX_EIGEN"), moments, strict=True):
        lines.append(f"{name} = {{")
        for case, rows in zip(_CASES, table, strict=True):
            pairs = [f"({mean:.2f}, {variance:.1f})," for mean, variance in rows]
            lines += [f'    "{case}": (', *(" " * 8 + " ".join(pairs[i : i + 4]) for i in range(0, len(pairs), 4))]
            lines.append("    ),")
        lines.append("}")
    return "\n".join([*lines, "# fmt: on", ""])


if __name__ == "__main__":
    Path(__file__).with_name("moments.py").write_text(as_source(simulate_moments()), encoding="utf-8")
