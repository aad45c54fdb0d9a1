"""Direct-IFORM."""

from . import saved as saved
