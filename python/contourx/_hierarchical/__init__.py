"""Hierarchical models: chains of conditional distributions."""

from . import saved as saved
