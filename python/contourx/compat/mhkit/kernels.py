"""The nonparametric copulas and the bivariate kernel methods."""

from typing import Any

import numpy as np

from ..._base.arguments import Array, number, series
from ..._base.errors import InputError
from ..._bivariate.kernel_model import KernelModel
from ..._data.doubts import without_doubts
from ..._distributions.kernel import Kernel
from .parametric import clayton_scores, gaussian_scores, gumbel_periods, on_grid
from .request import Outcome, Request, depart


def _tabulated(x: Array, steps: int) -> tuple[Array, Array, Array]:
    """Points, the density there, and its running sum."""
    width = np.median(np.abs(x - np.median(x))) * (4 / (3 * len(x))) ** 0.2
    points = np.linspace(0, 2 * x.max(), steps)
    pdf = Kernel.fit(x, bandwidth=width).pdf(points)
    return points, pdf, pdf.cumsum() / pdf.sum()


def nonparametric(request: Request, method: str) -> Outcome:
    fit = request.circle_fit
    (heights, _, below), (periods, pdf, cdf) = (
        _tabulated(x, len(request.circle)) for x in request.states.T
    )
    if method.endswith("gumbel"):
        x2, own = gumbel_periods(request, periods, pdf, cdf)
        own |= {"pts_x2": periods, "f_x2": pdf, "F_x2": cdf}
    else:
        w, own = (gaussian_scores if method.endswith("gaussian") else clayton_scores)(request)
        x2, own = on_grid(periods, cdf, w), own | {"z1": fit["x_quantile"], "z2": w}
    tables = {
        "nonpara_dist_1": np.c_[heights, below],
        "nonpara_dist_2": np.c_[periods, cdf],
        "nonpara_pdf_2": np.c_[periods, pdf],
    }
    return on_grid(heights, below, fit["x_quantile"]), x2, fit | tables | own


def bivariate(request: Request, method: str) -> Outcome:
    import contourpy

    if request.keywords.get("bandwidth") is None:
        raise TypeError(f"{method} needs bandwidth=[of the period, of Hs].")
    if len(widths := series(request.keywords["bandwidth"], "bandwidth")[::-1]) != 2:
        raise InputError("bandwidth needs two values: that of the period, and that of Hs.")
    states, log = request.states, method.endswith("log")
    depart(
        "MHKiT draws a level of a sum of kernels that is no density, so the line has no return period. Its first bandwidth is the period's.",
        f"KernelModel.fit(data{', log=True' * log}).contour(years, method='highest-density')",
    )
    ends = (
        number(
            request.keywords.get(f"max_x{j + 1}") or 2 * states[:, j].max(), f"max_x{j + 1}", 0.01
        )
        for j in (0, 1)
    )
    x1, x2 = np.meshgrid(
        *(np.linspace(0.01, end, request.whole("Ndata_bivariate_KDE", 100)) for end in ends),
        indexing="ij",
    )
    with without_doubts():
        model = KernelModel.fit(states, bandwidth=widths, log=log)
    sums = (
        np.reshape(model.pdf(np.c_[x1.ravel(), x2.ravel()]), x1.shape) * len(states) * widths.prod()
    )
    lines: Any = contourpy.contour_generator(x2, x1, sums, name="mpl2014").lines(
        request.probability
    )[0]
    if not len(lines):
        raise InputError("the contour lies outside the grid. Raise max_x1 and max_x2.")
    periods, heights = np.concatenate(lines).T
    fit = {
        "mesh_pts_x1": x1.ravel(),
        "mesh_pts_x2": x2.ravel(),
        "xi": [x2.ravel(), x1.ravel()],
        "ty": list((np.log(states) if log else states).T[::-1]),
    }
    return heights, periods, fit
