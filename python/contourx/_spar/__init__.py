"""The semi-parametric angular-radial model."""

from . import saved as saved
