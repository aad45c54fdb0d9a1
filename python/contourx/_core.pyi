from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any

from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

_Array = NDArray[Any]
_Progress = Callable[[int, int], None] | None
_Ends = tuple[float, float]
_Values = Callable[[_Array], _Array]
_Quadratic = tuple[float, _Array, _Array]
_Waves = tuple[int, int, int]

class Quantity(Enum):
    unknown = ...
    wave_height = ...
    wave_period = ...
    wind_speed = ...
    direction = ...
    misalignment = ...
    turbulence = ...
    steepness = ...

class Column:
    def __init__(self, quantity: Quantity, unit: float, symbol: str, certain: bool, /) -> None: ...

class Variables:
    main: int
    names: list[str]
    def __init__(self, count: int, names: Sequence[str], columns: Sequence[Column], /) -> None: ...

class Turn:
    column: int
    middle: float

class Series:
    names: list[str]
    slots: _Array
    values: _Array
    def __init__(
        self,
        values: _Array,
        slots: _Array,
        time_step: float,
        start: float | None,
        variables: Variables,
        share: float,
        years: float,
        populations: _Array,
        population_names: Sequence[str],
        /,
    ) -> None: ...
    def without_short_gaps(self) -> Series: ...
    def largest(self, column: int, /) -> float: ...
    def least(self, column: int, /) -> float: ...

class Doubt:
    column: int
    columns: list[int]
    finding: str
    hint: str
    kind: str
    limit: float
    message: str
    rows: list[int]
    value: float

class Drift:
    column: int
    mean: float
    of_maxima: bool
    p_value: float
    per_decade: float
    years: int

class BlockBootstrap:
    choices: _Array
    def __init__(self, slots: _Array, time_step: float, block: float, /) -> None: ...
    def resample(self, draw: _Array, /) -> tuple[_Array, _Array]: ...

class Polytope:
    center: _Array
    normals: _Array
    offsets: _Array
    spread: _Array
    def __init__(
        self, normals: _Array, offsets: _Array, center: ArrayLike, spread: ArrayLike, /
    ) -> None: ...
    def bounded(self) -> bool: ...
    def contains(self, points: _Array, threads: int, /) -> _Array: ...
    def excess(self, points: _Array, threads: int, /) -> _Array: ...
    def farthest(self, directions: _Array, threads: int, /) -> _Array: ...
    def inscribed_ball(self) -> tuple[_Array, float]: ...
    def vertices(self) -> _Array: ...

class Boundary:
    closed: bool
    sizes: list[int]
    triangles: _Array
    vertices: _Array

class SpaceBlock:
    curve: tuple[float, list[float], list[float]]
    floors: tuple[float | None, float | None]
    mirrored: bool
    scale: float
    seam: float
    def __init__(
        self,
        formula: int,
        first: int,
        second: int,
        scale: float,
        seam: float,
        mirrored: bool,
        floors: Sequence[float | None],
        curve: tuple[float, Sequence[float], Sequence[float]],
        /,
    ) -> None: ...
    def adapted_to(self, series: Series, /) -> SpaceBlock: ...

class Space:
    def __init__(
        self,
        dimensions: int,
        blocks: Sequence[SpaceBlock],
        custom: Sequence[tuple[Sequence[int], Sequence[str], Callable, Callable]],
        /,
    ) -> None: ...
    def convert(self, states: _Array, forwards: bool, threads: int, /) -> _Array: ...
    def working_names(self, variables: Variables, /) -> list[str]: ...

class Limit:
    def __init__(
        self, column: int, low: float, high: float, period: int | None, turn: float, /
    ) -> None: ...
    def excess(self, values: _Array, others: _Array, /) -> _Array: ...
    def planes(self, space: Space, /) -> tuple[_Array, _Array] | None: ...

class Contour:
    body: Polytope
    @staticmethod
    def enclosing(body: Polytope, space: Space, /) -> Contour: ...
    def __init__(self, body: Polytope, space: Space, /) -> None: ...
    def has_upper(self, variable: int, given: Sequence[int], /) -> bool: ...
    def upper(
        self, variable: int, given: Sequence[int], values: _Array, threads: int, /
    ) -> _Array: ...

class ExportedContour:
    doubts: list[Doubt]
    units: list[str]
    def __init__(self, path: str, /) -> None: ...
    def contains(self, state: _Array, /) -> bool: ...
    def return_period_of(self, state: _Array, /) -> float: ...

class Check:
    doubt: Doubt | None
    found: float
    limit: float
    meaning: str
    name: str
    variable: str

class Promise:
    def __init__(
        self,
        return_period: float | None,
        probability: float | None,
        quantile: float | None,
        closed: bool,
        limits: Sequence[Limit],
        /,
    ) -> None: ...

class Evidence:
    def __init__(self, series: Series, /) -> None: ...
    def review(
        self, outline: Contour | _Array, promise: Promise, threads: int, /
    ) -> list[Check]: ...

class Probes:
    center: _Array
    directions: _Array
    spread: _Array
    def __init__(self, space: Space, series: Series, /) -> None: ...
    def levels(self, rows: _Array, /) -> _Array: ...
    def peaks(self, floors: _Array, threads: int, /) -> list: ...
    def reach(self, outline: Contour | _Array, threads: int, /) -> _Array: ...

class DirectIformOptions:
    measure_misfit: bool
    tail: str
    block: float
    exceedance: float
    resolution: int
    separation: float
    shape_bounds: _Ends
    shape_prior: _Ends | None
    smoothing: float
    years: float
    def __init__(self) -> None: ...

class Population:
    label: int
    tails: _Array
    lowest: _Array
    curves: _Array | None
    def __init__(
        self, label: int, tails: _Array, lowest: _Array, curves: _Array | None, /
    ) -> None: ...

class DirectIform:
    others: list[Population]
    block_years: float
    bound: _Array
    center: _Array
    curves: Any
    directions: _Array
    misfit: _Array
    n_exceedances: _Array
    n_peaks: _Array
    nll: _Array
    scale: _Array
    shape: _Array
    spread: _Array
    table: _Array
    threshold: _Array
    years: float
    def __init__(
        self,
        directions: _Array,
        tails: _Array,
        center: _Array,
        spread: _Array,
        years: float,
        curves: _Array | None,
        block_years: float,
        others: Sequence[Population],
        /,
    ) -> None: ...
    def contour(self, return_period: float, /) -> Polytope: ...
    def population_values(self, return_period: float, /) -> _Array: ...
    def return_values(self, return_period: float, /) -> _Array: ...
    def share_beyond(self, direction: int, levels: _Array, /) -> _Array: ...

class DirectIformBootstrap:
    errors: _Array
    def __init__(self, model: ContourModel, errors: _Array, /) -> None: ...
    def levels_at(self, return_period: float, quantile: float, threads: int, /) -> _Array: ...
    def contour(self, return_period: float, quantile: float, threads: int, /) -> Polytope: ...
    def return_values(self, return_period: float, threads: int, /) -> _Array: ...

class ReturnLevel:
    value: float
    best: float
    doubt: Doubt | None

class WindEnvelope:
    winds: list[float]
    heights: list[float]
    years: float
    def __init__(self, winds: _Array, heights: _Array, years: float, /) -> None: ...
    @staticmethod
    def of(series: Series, /) -> WindEnvelope: ...
    def bridged(self, winds: _Array, heights: _Array, return_period: float, /) -> Doubt | None: ...

class ContourModel:
    fit: DirectIform
    fit_doubts: list[Doubt]
    options: DirectIformOptions
    rating: DirectIform
    turns: list[Turn]
    working: Series
    @staticmethod
    def restored(
        series: Series, space: Space, options: DirectIformOptions, fit: DirectIform, /
    ) -> ContourModel: ...
    def __init__(
        self,
        series: Series,
        space: Space,
        options: DirectIformOptions,
        directions: _Array | None,
        threads: int,
        progress: _Progress,
        /,
    ) -> None: ...
    def raised_to(self, body: Polytope, column: int, value: float, /) -> Polytope: ...
    def return_level(self, return_period: float, /) -> ReturnLevel: ...
    def block_maxima(self, fit: DirectIform, /) -> _Array: ...
    def bootstrap(
        self, block: float, draws: Sequence[_Array], threads: int, progress: _Progress, /
    ) -> DirectIformBootstrap: ...
    def refit(
        self,
        options: DirectIformOptions,
        directions: _Array | None,
        threads: int,
        progress: _Progress,
        /,
    ) -> DirectIform: ...
    def return_periods_of(self, states: _Array, threads: int, progress: _Progress, /) -> _Array: ...
    def review(
        self, outline: Contour | _Array, promise: Promise, threads: int, /
    ) -> list[Check]: ...
    def within_floors(self, body: Polytope, /) -> Polytope: ...

class KernelDensity:
    @staticmethod
    def fit(states: _Array, bandwidths: _Array, /) -> tuple[_Array, _Array, _Array, _Array]: ...
    def __init__(self, start: _Array, step: _Array, width: _Array, weights: _Array, /) -> None: ...
    def density(self, states: _Array, threads: int, /) -> _Array: ...
    def from_normal(self, normal: _Array, threads: int, /) -> _Array: ...
    def to_normal(self, states: _Array, threads: int, /) -> _Array: ...

class JointDistribution:
    modelled_share: float
    def box(self, probability: float, /) -> _Array: ...
    def density(self, states: _Array, /) -> _Array: ...
    def draw(self, normal: _Array, /) -> _Array: ...
    def from_normal(self, normal: _Array, /) -> _Array: ...
    def in_body(self, states: _Array, /) -> _Array: ...
    def inner_edge(self, probability: float, /) -> _Array: ...
    def typical_states(self, n: int, /) -> _Array: ...
    def weighted_states(self, least: float, n: int, /) -> tuple[_Array, _Array]: ...

class PythonDistribution(JointDistribution):
    def __init__(self, law: Any, dimensions: int, first: int, bulk: _Array | None, /) -> None: ...

class Histogram(JointDistribution):
    counts: _Array
    edges: tuple
    states: float | None
    @staticmethod
    def of(distribution: JointDistribution, /) -> Histogram: ...
    def __init__(self, counts: _Array, edges: Sequence[_Array], /) -> None: ...
    def marginal(self, column: int, /) -> Histogram: ...
    def quantile(self, probabilities: _Array, above: bool, /) -> _Array: ...
    def share(self, values: _Array, above: bool, /) -> _Array: ...
    def to_normal(self, states: _Array, /) -> _Array: ...

class ModelContour:
    angles: list[float]
    beta: float
    boundary: Boundary
    cells: list[int]
    density: float
    doubts: list[Doubt]
    samples: int

class SampledContour:
    body: Polytope
    doubts: list[Doubt]
    samples: int

class Sampling:
    def __init__(self, samples: int, states: _Array | None, random: Generator, /) -> None: ...

class MildRegion:
    def __init__(self, ranges: Sequence[Limit], test: Callable | None, /) -> None: ...

class GridChoice:
    def __init__(
        self, low: float | None, high: float | None, cell_size: float | None, cells: int | None, /
    ) -> None: ...

class JointExceedance:
    def __init__(self, both: bool, signs: Sequence[float] | _Array, /) -> None: ...
    def level(self, vertices: _Array, states: _Array, /) -> _Array: ...

class PolarFrame:
    center: _Array
    norm: str
    spread: _Array
    def __init__(
        self, center: Sequence[float] | _Array, spread: Sequence[float] | _Array, norm: str
    ) -> None: ...
    def polar(self, states: _Array, /) -> _Array: ...
    def state(self, angle: float, radius: float, /) -> list[float]: ...

class RadialRegion:
    frame: PolarFrame
    radii: _Array
    def __call__(self, states: _Array, /) -> _Array: ...
    def __init__(self, frame: PolarFrame, radii: _Array) -> None: ...

class SparCurves:
    angle_density: _Array
    log_scale: _Array
    log_threshold: _Array
    shape: _Array
    def __init__(
        self, log_threshold: _Array, log_scale: _Array, shape: _Array, angle_density: _Array
    ) -> None: ...

class Spar:
    bandwidth: float
    curves: SparCurves
    exceedance: float
    floors: tuple
    frame: PolarFrame
    knots: tuple[_Array, _Array, _Array]
    penalties: tuple
    shape_bounds: _Ends
    def tails(self, angles: _Array, /) -> dict[str, _Array]: ...

class SparModel(JointDistribution):
    evidence: Evidence
    fit: Spar
    fit_doubts: list[Doubt]
    series: Series
    @staticmethod
    def contour_angles() -> _Array: ...
    @staticmethod
    def fitted(
        series: Series,
        exceedance: float,
        bandwidth: float,
        knots: Sequence[int],
        penalties: Sequence[float] | _Array | None,
        bounds: _Ends,
        origin: Sequence[float] | _Array | None,
        median: bool,
        l1: bool,
        floors: Sequence[float] | _Array,
        unbounded: Sequence[bool],
        /,
    ) -> SparModel: ...
    def __init__(
        self,
        series: Series,
        exceedance: float,
        bandwidth: float,
        penalties: Sequence[float] | _Array,
        bounds: _Ends,
        floors: Sequence[float] | _Array,
        frame: PolarFrame,
        knots: Sequence[_Array],
        curves: SparCurves,
        /,
    ) -> None: ...
    def angle_density(self, angles: _Array, /) -> _Array: ...
    def bootstrap(
        self, block: float, draws: Sequence[_Array], threads: int, progress: _Progress, /
    ) -> list[SparCurves]: ...
    def boundary(self, region: RadialRegion, /) -> _Array: ...
    def probability(self, box: _Array, /) -> float: ...
    def radii(self, angles: _Array, probabilities: _Array, /) -> _Array: ...
    def region(self, radii: _Array, /) -> RadialRegion: ...
    def with_curves(self, curves: SparCurves, /) -> SparModel: ...

class SparRows:
    def __init__(self, angles: _Array, radii: _Array, knots: _Array, /) -> None: ...
    def threshold_loss(
        self, coefficients: _Array, weights: _Array, exceedance: float, width: float, /
    ) -> _Quadratic: ...

class SparTail:
    mean_excess: float
    def __init__(
        self,
        rows: SparRows,
        threshold: _Array,
        weights: _Array,
        scale_knots: _Array,
        shape_knots: _Array,
        /,
    ) -> None: ...
    def loss(self, coefficients: _Array, /) -> _Quadratic: ...

class PeakMargin:
    below: _Array
    exceedance: float
    scale: float
    shape: float
    threshold: float
    values: _Array
    @staticmethod
    def fit(peaks: _Array, exceedance: float, bounds: _Ends, /) -> PeakMargin: ...
    def __init__(
        self,
        threshold: float,
        exceedance: float,
        scale: float,
        shape: float,
        values: _Array,
        below: _Array,
        /,
    ) -> None: ...
    def beyond(self, values: _Array, /) -> _Array: ...
    def from_score(self, scores: _Array, /) -> _Array: ...
    def level(self, probabilities: _Array, /) -> _Array: ...
    def score(self, values: _Array, /) -> _Array: ...

class ConditionalExtremes:
    alpha: _Array
    beta: _Array
    residuals: _Array
    threshold: float
    @staticmethod
    def fit(x: _Array, y: _Array, exceedance: float, /) -> ConditionalExtremes: ...
    def __init__(
        self, alpha: _Array, beta: _Array, threshold: float, residuals: _Array, /
    ) -> None: ...
    def sample(self, x: _Array, random: Generator, /) -> _Array: ...

class PiecewiseOptions:
    def __init__(
        self,
        nodes: int,
        limits: _Ends | None,
        exceedance: float,
        penalties: _Array,
        folds: int,
        repeats: int,
        bounds: _Ends,
        /,
    ) -> None: ...

class PiecewiseGp:
    exceedance: float
    nodes: _Array
    penalties: _Array
    penalty: float
    scales: _Array
    scores: _Array
    shape: float
    thresholds: _Array
    @staticmethod
    def fit(
        x: _Array, y: _Array, options: PiecewiseOptions, random: Generator, threads: int, /
    ) -> PiecewiseGp: ...
    def __init__(
        self,
        nodes: _Array,
        thresholds: _Array,
        scales: _Array,
        shape: float,
        exceedance: float,
        penalty: float,
        penalties: _Array,
        scores: _Array,
        /,
    ) -> None: ...

class BlendedPeaks:
    body_rate: float
    conditionals: list[ConditionalExtremes]
    margins: list[PeakMargin]
    normal_scores: _Array
    pilot_quantiles: _Array
    def __init__(
        self,
        margins: Sequence[PeakMargin],
        conditionals: Sequence[ConditionalExtremes],
        normal_scores: _Array,
        body_rate: float,
        pilot_quantiles: _Array,
        /,
    ) -> None: ...

class WindWavePeaks:
    conditional: ConditionalExtremes
    margins: list[PeakMargin]
    normal_scores: _Array
    piecewise: PiecewiseGp
    wind_column: int
    def __init__(
        self,
        margins: Sequence[PeakMargin],
        wind_column: int,
        piecewise: PiecewiseGp,
        conditional: ConditionalExtremes,
        normal_scores: _Array,
        /,
    ) -> None: ...

class StormOptions:
    general: bool
    piecewise: PiecewiseOptions | None
    wind_wave: bool
    conditional_exceedance: float
    dominant: int | None
    exceedances: list[float]
    hs: int
    neighbours: int
    period: int | None
    separation: float
    shape_bounds: _Ends
    def __init__(self) -> None: ...
    def suited_to(self, variables: Variables, /) -> StormOptions: ...

class StormBlocks:
    dominant: int
    peaks: _Array
    per_year: float
    rescaled: Series
    separation: float
    series: Series
    sizes: _Ends
    starts: _Array
    waves: _Waves
    def __init__(
        self, series: Series, waves: _Waves, sizes: _Ends, dominant: int, separation: float, /
    ) -> None: ...
    def states_in(self, years: float, /) -> int: ...

class StormSimulator:
    evidence: Evidence
    fit_doubts: list[Doubt]
    margins: list[PeakMargin]
    neighbours: int
    peaks: BlendedPeaks | WindWavePeaks
    storms: StormBlocks
    @staticmethod
    def fit(
        series: Series, options: StormOptions, random: Generator, threads: int, /
    ) -> StormSimulator: ...
    @staticmethod
    def usual_years(return_period: float, /) -> int: ...
    def __init__(
        self, storms: StormBlocks, peaks: BlendedPeaks | WindWavePeaks, neighbours: int, /
    ) -> None: ...
    def contour_of(self, histogram: Histogram, probability: float, /) -> ModelContour: ...
    def draw_peaks(self, n: int, random: Generator, /) -> _Array: ...
    def steady_tails(self, blocks: _Array, /) -> _Array: ...

class TailWarp:
    fitted: _Array
    moved: _Array
    sizes: _Ends
    waves: _Waves
    @staticmethod
    def of(
        storms: StormSimulator, errors: _Array, quantile: float, return_period: float, /
    ) -> TailWarp: ...
    def __init__(self, waves: _Waves, sizes: _Ends, fitted: _Array, moved: _Array) -> None: ...
    def forward(self, states: _Array, /) -> _Array: ...
    def inverse(self, states: _Array, /) -> _Array: ...

class Stretch:
    blocks: _Array
    factors: _Array
    skipped: int

class Accumulation:
    annual_maxima: _Array
    doubts: list[Doubt]
    histogram: Histogram

class StormSeries:
    doubts: list[Doubt]
    rescaling: dict
    def __init__(self, storms: StormSimulator, random: Generator, /) -> None: ...
    def accumulate(
        self, years: int, cells: Sequence[int], threads: int, progress: _Progress, /
    ) -> Accumulation: ...
    def next(self, states: int, threads: int, /) -> Stretch: ...
    def states(self, stretch: Stretch, threads: int, /) -> _Array: ...

class BlockResampler:
    def __init__(self, values: _Array, starts: _Array, scores: _Array, /) -> None: ...
    def nearest(self, score: _Array, count: int, /) -> _Array: ...
    def plan(
        self, peaks: _Array, neighbours: int, seed: int, scores: _Array, threads: int, /
    ) -> tuple[_Array, _Array]: ...

def available_threads() -> int: ...
def block_starts(dominant: _Array, half_window: int, slots: _Array, /) -> _Array: ...
def build_info() -> dict[str, Any]: ...
def condense(positions: _Array, weights: _Array, /) -> tuple[_Array, _Array]: ...
def constant_density(distribution: JointDistribution, probability: float, /) -> ModelContour: ...
def cut(body: Polytope, normals: _Array, offsets: _Array, /) -> Polytope: ...
def cyclic_spline(knots: _Array, coefficients: _Array, angles: _Array, /) -> _Array: ...
def decluster(values: _Array, half_window: int, /) -> _Array: ...
def density_level(
    distribution: JointDistribution, density: float, mild: MildRegion, states: _Array, /
) -> _Array: ...
def direct_sampling(
    distribution: JointDistribution,
    probability: float,
    sampling: Sampling,
    resolution: int,
    directions: _Array | None,
    space: Space,
    threads: int,
    /,
) -> SampledContour: ...
def drifts_of(series: Series, /) -> list[Drift]: ...
def exceedance_curve(
    distribution: JointDistribution,
    probability: float,
    exceedance: JointExceedance,
    sampling: Sampling,
    /,
) -> ModelContour: ...
def exceedance_probability(return_period: float, duration: float, share: float, /) -> float: ...
def undetermined(
    name: str, return_period: float, median: float, value: float, lower: float, upper: float, /
) -> Doubt | None: ...
def prepare(
    values: _Array,
    slots: _Array,
    time_step: float,
    start: float | None,
    variables: Variables,
    random: Generator,
    /,
) -> tuple[_Array, list[Doubt]]: ...
def far_beyond(return_period: float, years: float, /) -> Doubt | None: ...
def faults_of(
    values: _Array, slots: _Array, time_step: float, start: float | None, variables: Variables, /
) -> list[Doubt]: ...
def fit_gev(
    maxima: _Array, coverage: _Array, bounds: _Ends, /
) -> tuple[float, float, float, float]: ...
def fit_gp(excesses: _Array, lower: float, upper: float, /) -> tuple[float, float, float, int]: ...
def gp_events(scale: ArrayLike, shape: ArrayLike, excess: ArrayLike, /) -> _Array: ...
def gp_level(scale: ArrayLike, shape: ArrayLike, events: ArrayLike, /) -> _Array: ...
def gp_misfit(excesses: _Array, scale: float, shape: float, /) -> float: ...
def highest_density(
    distribution: JointDistribution,
    probability: float,
    grid: Sequence[GridChoice],
    mild: MildRegion,
    progress: _Progress,
    /,
) -> ModelContour: ...
def iform(distribution: JointDistribution, probability: float, n: int, /) -> ModelContour: ...
def inverse_directional_simulation(
    distribution: JointDistribution, probability: float, sector: Sequence[float] | _Array, n: int, /
) -> ModelContour: ...
def isodensity(distribution: JointDistribution, density: float, /) -> ModelContour: ...
def isorm(distribution: JointDistribution, probability: float, n: int, /) -> ModelContour: ...
def largest_on_body(body: Polytope, value: _Values, corners: _Array, threads: int, /) -> _Array: ...
def largest_on_level(level: _Values, value: _Values, starts: _Array, /) -> _Array: ...
def lattice_directions(dimensions: int, resolution: int, /) -> _Array: ...
def minimise(objective: Callable[[_Array], float], start: _Array, what: str, /) -> _Array: ...
def normal_quadrature(dimensions: int, /) -> tuple: ...
def observed_years(slots: _Array, time_step: float, /) -> float: ...
def one_sided_density(
    distribution: JointDistribution, probability: float, column: int, upper: bool, /
) -> ModelContour: ...
def wave_numbers(frequency: _Array, depth: float) -> _Array: ...
def period_ratios(gamma: float) -> tuple[float, float, float]: ...
def physical_checks(
    outline: Contour | _Array, variables: Variables, promise: Promise, /
) -> list[Check]: ...
def project(body: Polytope, columns: Sequence[int], threads: int, /) -> tuple[Polytope, _Array]: ...
def record_doubts(series: Series, /) -> list[Doubt]: ...
def response_moments(
    frequencies: _Array, amplitudes: _Array, gamma: float, periods: _Array
) -> tuple[_Array, _Array]: ...
def ring_distance(edges: _Array, points: _Array, threads: int, /) -> _Array: ...
def room_at(body: Polytope, fixed: dict[int, float], /) -> float: ...
def slice(body: Polytope, fixed: dict[int, float], /) -> Polytope | None: ...
def sphere_points(dimensions: int, n: int, /) -> _Array: ...
def spread_over_bins(values: _Array, shares: _Array, /) -> _Array: ...
def text_rows(table: _Array, separator: str, /) -> str: ...
def time_doubts(series: Series, /) -> list[Doubt]: ...
def trace_nodes(nodes: _Array, locate: Callable, /) -> Boundary | None: ...
def usual_cells(dimensions: int, /) -> int: ...
def value_doubts(series: Series, /) -> list[Doubt]: ...
def within_floors(body: Polytope, space: Space, /) -> Polytope: ...

curve_knots: int
max_histogram_cells: int
max_projected_dimensions: int
resample_spread: float
steepest_sea: float
version: str

max_populations: int
max_fatigue_cases: int

class PeriodKind(Enum):
    tp = ...
    tz = ...
    tm01 = ...
    te = ...

class WaveOptions:
    def __init__(
        self,
        crest: bool,
        rayleigh: bool,
        long_crested: bool,
        depth: float,
        duration: float,
        period: PeriodKind,
        gamma: float,
        /,
    ) -> None: ...

class LongTermWave:
    value: float
    lower: float
    upper: float
    hs: float
    period: float
    breaks: bool
    out_of_range: bool

class StormWaves:
    def __init__(self, series: Series, waves: WaveOptions, tail: DirectIformOptions, /) -> None: ...
    def bootstrap(self, replicates: int, seed: int, /) -> None: ...
    def at(self, return_period: float, level: float, /) -> LongTermWave: ...

class NormalSeaState:
    winds: _Array
    shares: _Array
    means: _Array
    low: _Array
    high: _Array
    def __init__(self, series: Series, wind: int, /) -> None: ...

def usual_gamma(hs: ArrayLike, peak_period: ArrayLike, /) -> _Array: ...
def peak_periods(hs: ArrayLike, periods: ArrayLike, kind: PeriodKind, /) -> _Array: ...
def largest_waves(
    hs: _Array, periods: _Array, options: WaveOptions, /
) -> tuple[_Array, _Array, _Array, _Array, _Array]: ...
def fatigue_cases(
    series: Series, cases: int, period: PeriodKind, wind: int | None, seed: int, /
) -> tuple[_Array, _Array]: ...
