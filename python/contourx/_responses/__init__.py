"""Structural responses, and their long-term extremes. `contourx.responses` is the public face."""

from . import saved as saved
