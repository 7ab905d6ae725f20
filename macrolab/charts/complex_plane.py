"""Roots against the unit circle."""

from typing import Any

import numpy as np

from .chart import Chart
from .marks import Band, Line, Mark, Points


def complex_plane(roots: Any, title: str = "Roots", *, reach: float = 2.0, boundary: float = 1 + 1e-6) -> Chart:
    """Stable and unstable roots. One that lies beyond `reach` sits at the edge, with its modulus beside it."""
    values = np.asarray(roots, dtype=complex).ravel()
    values = values[np.isfinite(values)]
    moduli = np.abs(values)
    far = moduli > reach
    shown = values * np.where(far, reach / np.maximum(moduli, reach), 1)
    angle = np.linspace(0, 2 * np.pi, 121)
    upper = np.exp(1j * angle[60::-1])
    marks: list[Mark] = [
        Band(upper.real, -upper.imag, upper.imag, color="stable", opacity=0.07),
        Line(np.cos(angle), np.sin(angle), color="grey", width=0.5),
    ]
    stable = moduli <= boundary
    near = ~stable & ~far
    if stable.any():
        marks.append(Points(shown[stable].real, shown[stable].imag, "stable", color="stable", size=1.2))
    if near.any():
        marks.append(Points(shown[near].real, shown[near].imag, "unstable", color="unstable", marker="diamond"))
    if far.any():
        sizes: dict[complex, list[str]] = {}
        for place, modulus in zip(shown[far].round(6), moduli[far], strict=True):
            sizes.setdefault(place, []).append(f"{modulus:.3g}")
        places, texts = (
            np.array(list(sizes)),
            [", ".join(each[:3]) + ", …" * (len(each) > 3) for each in sizes.values()],
        )
        label = "unstable, off the chart (modulus shown)"
        marks.append(Points(places.real, places.imag, label, color="unstable", marker="ring", size=1.2, texts=texts))
    edge = (-1.1 * reach, 1.1 * reach)
    listed = ", ".join(f"{modulus:.3g}" for modulus in np.sort(moduli)[::-1][:12])
    return Chart(
        title,
        marks,
        x_label="real part",
        y_label="imaginary part",
        x_range=edge,
        y_range=edge,
        square=True,
        description=f"{stable.sum()} inside the unit circle and {(~stable).sum()} outside. Largest moduli: {listed}.",
    )
