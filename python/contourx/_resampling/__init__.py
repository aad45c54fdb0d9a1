"""Block resampling, and its models of the blocks' peaks."""

from . import saved as saved
