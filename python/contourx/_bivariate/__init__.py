"""Joint models of two variables: principal components, copulas and kernel densities."""

from . import saved as saved
