"""Linear models that several test files share."""

import json
import re
from pathlib import Path

import macrolab as ml

# Solved by Dynare 5.3.
REFERENCE = {
    case["name"]: case for case in json.loads((Path(__file__).parents[1] / "reference/linear_models.json").read_text())
}


def reference_model(name):
    case = REFERENCE[name]
    return ml.LinearModel(case["equations"], case["parameters"], case["shocks"])


def rescaled(equations, units):
    """The same model for x̃ = x·units[x]."""
    pattern = rf"\b({'|'.join(units)})\b(\([-+]\d+\))?"
    return re.sub(pattern, lambda use: f"({use[0]}/{units[use[1]]!r})", equations)


def new_keynesian(**changes):
    return ml.LinearModel(
        """
        x = x(+1) - (i - pi(+1))/sigma + demand
        pi = beta*pi(+1) + kappa*x + cost
        i = phi_pi*pi + phi_x*x
        """,
        {"sigma": 1, "beta": 0.99, "kappa": 0.1, "phi_pi": 1.5, "phi_x": 0.125} | changes,
        {"demand": 1, "cost": 0.5},
    )
