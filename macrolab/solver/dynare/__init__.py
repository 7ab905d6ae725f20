"""Dynare's .mod files: bytes → macros → statements → a model, and back."""

from .files import parse_model, read_mod

__all__ = ["parse_model", "read_mod"]
