"""The `Contour` that every method gives, with its bands, tables and plots."""

from . import saved as saved
