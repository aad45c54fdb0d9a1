"""Records: named variables on a regular time grid, and what can be said of them."""

from . import saved as saved
