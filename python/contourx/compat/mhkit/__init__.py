"""The calls of MHKiT 1.1's `mhkit.wave.contours`, on contourx's models.

Where MHKiT departs from its own method, these give MHKiT's numbers with a `DepartureWarning`.
"""

from .contours import environmental_contours
from .request import DepartureWarning
from .samples import samples_contour, samples_full_seastate

__all__ = ["DepartureWarning", "environmental_contours", "samples_contour", "samples_full_seastate"]
