"""The interface of virocon 2.4, computed by contourx. docs/from-other-tools.md lists the differences.

Each distribution, model and contour has the attribute `native`: contourx's own object.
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
