"""An operator whose heading is left to the sea."""

from contextlib import suppress
from dataclasses import dataclass

from .._base.errors import DataWarning, InputError, collected_warnings, warn
from .._contour.contour import Contour
from .long_term import contour_estimate
from .rao import RAO


@dataclass(frozen=True)
class WorstHeading:
    """A study turns this into the operator at one heading, once it has a contour."""

    rao: RAO  # At any of its headings.
    name: str

    def on(self, contour: Contour) -> RAO:
        """At the tabulated heading with the largest response on the contour."""
        largest, worst = 0.0, self.rao
        with collected_warnings():  # The chosen operator gives them again.
            for heading in self.rao.headings:
                # Spreading may need headings that the table lacks.
                with suppress(InputError):
                    turned = self.rao.at_heading(float(heading))
                    response = contour_estimate(contour, turned)["response"]
                    if response > largest * (1 + 1e-4):  # Of port and starboard, the first stays.
                        largest, worst = response, turned
        warn(
            f"{self.name} is taken at {worst.heading:g}°, where its response on the"
            f" {contour.return_period:g}-year contour is largest. Give --heading for another.",
            DataWarning,
        )
        return worst
