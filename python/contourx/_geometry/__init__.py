"""Regions and their boundaries, with no statistics. Models and contours both build on them."""

from . import saved as saved
