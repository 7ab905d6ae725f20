"""The workbench: the explorer under an editor. The text travels in the link, so a link can carry a whole model."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from macrolab.solver.dynare import parse_model
from macrolab.solver.dynare.decoding import decode

from ..activities import activity
from ..controls import Text, Upload, UploadedFile
from ..view import View
from .form import Form
from .subject import Subject
from .tabs import views

_NEW_KEYNESIAN = """\
parameters: phi_pi = 1.5, phi_x = 0.5, kappa = 0.1,
            sigma = 1, beta = 0.99, rho = 0.7
shocks: e_u = 1 "demand shock", e_v = 0.5 "cost shock"
variables: x "output gap", pi "inflation", i "interest rate"

x  = x(+1) - (i - pi(+1))/sigma + u    // IS curve
pi = beta*pi(+1) + kappa*x + v         // Phillips curve
i  = phi_pi*pi + phi_x*x               // the bank's rule
u  = rho*u(-1) + e_u
v  = rho*v(-1) + e_v
"""
_SHARE_PRICE = """\
parameters: r = 0.1 [-0.2, 0.5] "interest rate",
            rho = 0.8 "persistence of dividends",
            a = 1/(1 + r)
shocks: e = 1 "dividend news"
variables: p "price", d "dividend"

p = a*p(+1) + d
d = rho*d(-1) + e
"""
_SURPRISE_MONEY = """\
// Only money that nobody expected moves output.
parameters: gamma = 1 "slope of supply",
            rho = 0.8 "persistence of money"
shocks: e_m = 1 "money shock"
variables: y "output", p "price level", m "money"

y = gamma*(p - EXPECTATION(-1)(p))
m = p + y
m = rho*m(-1) + e_m
"""
_DYNARE_FILE = r"""// Sticky prices and a smooth interest rate, as a Dynare file.
var x ${\tilde y}$ (long_name='output gap')
    pi ${\pi}$ (long_name='inflation')
    i ${i}$ (long_name='interest rate');
varexo e ${\varepsilon}$ (long_name='policy shock');
parameters theta (long_name='share of prices unchanged')
    rho (long_name='smoothing')
    phi_pi (long_name='response to inflation')
    kappa;

theta = 0.75; rho = 0.8; phi_pi = 1.5;
kappa = (1 - theta)*(1 - 0.99*theta)/theta;

model(linear);
  x = x(+1) - (i - pi(+1));
  pi = 0.99*pi(+1) + kappa*x;
  i = rho*i(-1) + (1 - rho)*phi_pi*pi + e;
end;

shocks; var e; stderr 0.25; end;
stoch_simul(order=1, irf=12);
"""

_EDITOR = Text("text", "Your model: equations, or the whole of a .mod file", _NEW_KEYNESIAN, lines=12, resets=False)


@lru_cache(maxsize=4)
def _form_for(text: str) -> Form:
    return Form(Subject(parse_model(text)))


def _into_editor(file: UploadedFile) -> dict[str, str]:
    return {"text": _EDITOR.check(decode(file.content))}


@activity(
    "workbench",
    "The workbench",
    [
        _EDITOR,
        Upload(
            "file",
            "Or open a .mod file",
            accept=".mod,.dyn,.txt",
            max_bytes=200 * 2**10,
            receive=_into_editor,
            keep=False,
        ),
        lambda values: _form_for(values["text"]).controls(),
    ],
    presets={
        "New Keynesian": {"text": _NEW_KEYNESIAN},
        "Share price": {"text": _SHARE_PRICE},
        "Surprise money": {"text": _SURPRISE_MONEY},
        "A Dynare file": {"text": _DYNARE_FILE},
    },
)
def workbench(**values: Any) -> View | Iterator[View]:
    return views(_form_for(values["text"]), values)
