"""Contours that are drawn from a joint law: IFORM, ISORM, direct sampling and the densities."""

from . import saved as saved
