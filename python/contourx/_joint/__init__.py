"""Joint distributions of single states."""

from . import saved as saved
