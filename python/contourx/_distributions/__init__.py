"""Distributions of one variable. `contourx.distributions` is their public face."""

from . import saved as saved
