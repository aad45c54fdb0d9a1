"""The interface of virocon 2.4, computed by contourx.

Each distribution, model and contour has the attribute `native`: contourx's own object.
These results differ on purpose:

- `DirectSamplingContour`: Without your own `sample`, only the tail is sampled and `n` has no
  effect. The contour has no loops.
- `HighestDensityContour`: The boundary is interpolated between cells. A grid that is too small
  gives a warning and the right contour.
- Contours in three or more variables: The points on the sphere differ.
- Fits: The optimum may be a better one. Zeros count as too small to record, but a log-normal fit
  refuses them.
- A `sample` with fewer than five states beyond the contour: It gets a warning, and the model's own
  tail is sampled.
- `marginal_icdf`, and a `TransformedModel`'s conditionals: Integrated and not sampled, so they do
  not scatter.
- `PointsPerIntervalSlicer`: Unsorted data is sliced by value.
- `NormalDistribution`: A `sigma` given to a method is used.
- `AndContour`, `cdf`, `marginal_pdf`, `marginal_cdf`: Work with current NumPy.
- `read_ec_benchmark_dataset`: Needs a path, since no record is bundled.
"""

from . import (
    contours,
    dependencies,
    distributions,
    intervals,
    jointmodels,
    plotting,
    predefined,
    utils,
    variable_transform,
)
from .contours import (
    AndContour,
    DirectSamplingContour,
    HighestDensityContour,
    IFORMContour,
    ISORMContour,
    OrContour,
    calculate_alpha,
    save_contour_coordinates,
)
from .dependencies import DependenceFunction
from .distributions import (
    ExponentiatedWeibullDistribution,
    GeneralizedGammaDistribution,
    LogNormalDistribution,
    NormalDistribution,
    ScipyDistribution,
    VonMisesDistribution,
    WeibullDistribution,
)
from .intervals import NumberOfIntervalsSlicer, PointsPerIntervalSlicer, WidthOfIntervalSlicer
from .jointmodels import GlobalHierarchicalModel, TransformedModel
from .plotting import (
    plot_2D_contour,
    plot_2D_isodensity,
    plot_dependence_functions,
    plot_histograms_of_interval_distributions,
    plot_marginal_quantiles,
)
from .predefined import (
    get_DNVGL_Hs_Tz,
    get_DNVGL_Hs_U,
    get_Nonzero_EW_Hs_S,
    get_OMAE2020_Hs_Tz,
    get_OMAE2020_V_Hs,
    get_Windmeier_EW_Hs_S,
)
from .utils import (
    calculate_design_conditions,
    read_ec_benchmark_dataset,
    sort_points_to_form_continuous_line,
)
from .variable_transform import (
    factor,
    factor_sqrt,
    g,
    hs_s_to_hs_tz,
    hs_tz_to_hs_s,
    hs_tz_to_s_d,
    hs_tz_to_s_tz,
    s_d_to_hs_tz,
    s_tz_to_hs_tz,
)
