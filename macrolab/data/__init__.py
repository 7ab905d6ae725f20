"""Built-in series, simulated economies, and the reader for students' files."""

from .builtin import DATASETS, denmark, load, us_growth, us_investment, us_macro, us_policy, us_wealth
from .conversion import join_series, to_frequency
from .market import Market
from .reader import AmbiguousFileError, Reading, inspect_file, read_series
from .transforms import transform
from .two_trends import TwoTrendEconomy

__all__ = [
    "DATASETS",
    "AmbiguousFileError",
    "Market",
    "Reading",
    "TwoTrendEconomy",
    "denmark",
    "inspect_file",
    "join_series",
    "load",
    "read_series",
    "to_frequency",
    "transform",
    "us_growth",
    "us_investment",
    "us_macro",
    "us_policy",
    "us_wealth",
]
