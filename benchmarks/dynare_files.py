"""Reading and re-solving a .mod file, beside Dynare on the same file."""

from collections.abc import Iterator

import macrolab as ml

from .dynare_peer import dynare_times
from .measure import Comparison, seconds

# Ten variables a region, six of them predetermined and five forward-looking: a medium-scale model's proportions.
_REGIONS = """
@#define n = %d
@#define regions = 1:n
var
@#for r in regions
  y@{r} c@{r} inv@{r} q@{r} k@{r} w@{r} pi@{r} i@{r} a@{r} mc@{r}
@#endfor
;
varexo e_a1 e_a2 e_a3 e_a4 e_cost e_policy e_demand;
parameters beta habit delta alpha theta kappa phi_pi phi_y rho_i rho_a trade;
beta = 0.99; habit = 0.6; delta = 0.025; alpha = 0.3; theta = 0.75;
kappa = (1 - theta)*(1 - beta*theta)/theta;
phi_pi = 1.7; phi_y = 0.1; rho_i = 0.7; rho_a = 0.9; trade = 0.05;
model(linear);
#past = habit/(1 + habit);
@#for r in regions
  c@{r} = past*c@{r}(-1) + (1 - past)*c@{r}(+1) - (1 - habit)/(1 + habit)*(i@{r} - pi@{r}(+1)) + e_demand;
  inv@{r} = (inv@{r}(-1) + beta*inv@{r}(+1) + q@{r}/@{4 + r/n})/(1 + beta);
  q@{r} = beta*(1 - delta)*q@{r}(+1) + (1 - beta*(1 - delta))*(y@{r}(+1) - k@{r}) - (i@{r} - pi@{r}(+1));
  k@{r} = (1 - delta)*k@{r}(-1) + delta*inv@{r};
  y@{r} = (0.8 - trade)*c@{r} + 0.2*inv@{r} + trade*c@{mod(r, n) + 1};
  w@{r} = 0.7*w@{r}(-1) + 0.3*(c@{r} + (y@{r} - a@{r} - alpha*k@{r}(-1))/(1 - alpha));
  mc@{r} = w@{r} + (alpha*(y@{r} - k@{r}(-1)) - a@{r})/(1 - alpha);
  pi@{r} = beta*pi@{r}(+1) + kappa*mc@{r} + e_cost;
  i@{r} = rho_i*i@{r}(-1) + (1 - rho_i)*(phi_pi*pi@{r} + phi_y*y@{r}) + e_policy;
  a@{r} = rho_a*a@{r}(-1) + e_a@{mod(r - 1, 4) + 1};
@#endfor
end;
shocks;
@#for e in ["a1", "a2", "a3", "a4", "cost", "policy", "demand"]
  var e_@{e}; stderr 0.5;
@#endfor
end;
stoch_simul(order=1, irf=0, nomoments, noprint);
"""


def regional_model(variables: int) -> bytes:
    """A .mod file with seven shocks and a multiple of ten variables, at least forty."""
    return (_REGIONS % (variables // 10)).encode()


def _compare(variables: int, rounds: int, targets: tuple[float | None, float | None]) -> Iterator[Comparison]:
    content = regional_model(variables)
    model = ml.read_mod(content)
    ours = seconds(lambda: ml.read_mod(content), lambda: model.replace(phi_pi=1.8).solve(), rounds=rounds)
    theirs = dynare_times(content, rounds=rounds, calls=1000 // variables)
    yield Comparison(
        f"compile a file of {variables} variables",
        ours[0],
        "Dynare",
        theirs.compile if theirs else None,
        faster_by=targets[0],
    )
    yield Comparison(
        f"re-solve {variables} variables",
        ours[1],
        "Dynare's resol",
        theirs.resol if theirs else None,
        faster_by=targets[1],
    )


def run() -> Iterator[Comparison]:
    yield from _compare(40, rounds=7, targets=(5, 1))
    yield from _compare(400, rounds=3, targets=(None, None))
