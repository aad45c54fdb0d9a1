from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import ArrayLike, NDArray

from ._base.arguments import Array

_Array = NDArray[Any]
_Progress = Callable[[int, int], None] | None

version: str

def available_threads() -> int: ...
def build_info() -> dict[str, Any]: ...
def components(magnitudes: _Array, degrees: _Array, threads: int, /) -> _Array: ...
def text_rows(table: _Array, separator: str, /) -> str: ...
def decluster(values: _Array, half_window: int, /) -> _Array: ...
def fit_gp(excesses: _Array, lower: float, upper: float, /) -> tuple[float, float, float, int]: ...
def gp_misfit(excesses: _Array, scale: float, shape: float, /) -> float: ...
def gp_level(scale: ArrayLike, shape: ArrayLike, events: ArrayLike, /) -> _Array: ...
def gp_events(scale: ArrayLike, shape: ArrayLike, excess: ArrayLike, /) -> _Array: ...
def lattice_directions(dimensions: int, resolution: int, /) -> _Array: ...
def ring_distance(edges: _Array, points: _Array, threads: int, /) -> _Array: ...
def level_crossings(nodes: _Array, /) -> tuple[_Array, _Array, _Array]: ...
def condense(positions: _Array, weights: _Array, /) -> tuple[_Array, _Array]: ...
def nelder_mead(
    objective: Callable[[_Array], float], start: _Array, step: float, tolerance: float, /
) -> tuple[_Array, float, bool]: ...
def projected_levels(
    states: _Array, directions: _Array, rank: float, threads: int, /
) -> _Array: ...

class DensityLevels:
    total: float
    def add(
        self, scales: _Array, lines: _Array, line_of_row: _Array, sizes: _Array, widths: _Array, /
    ) -> None: ...
    def level(self, probability: float, /) -> float: ...

class Polytope:
    normals: _Array
    offsets: _Array
    center: _Array
    spread: _Array
    def __init__(
        self, normals: _Array, offsets: _Array, center: ArrayLike, spread: ArrayLike, /
    ) -> None: ...
    def excess(self, points: _Array, threads: int, /) -> _Array: ...
    def contains(self, points: _Array, threads: int, /) -> _Array: ...
    def farthest(self, directions: _Array, threads: int, /) -> _Array: ...
    def inscribed_ball(self) -> tuple[_Array, float]: ...
    def bounded(self) -> bool: ...
    def vertices(self) -> _Array: ...

short_gap: float
curve_knots: int

def high_peaks(
    states: _Array,
    slots: _Array,
    directions: _Array,
    floors: _Array,
    half_window: int,
    threads: int,
    /,
) -> list[_Array]: ...
def observed_years(slots: _Array, time_step: float, /) -> float: ...
def curve_events(curve: _Array, excesses: _Array, /) -> _Array: ...
def smooth_over_directions(
    directions: _Array, values: _Array, width: float, threads: int, /
) -> _Array: ...

class DirectIform:
    directions: _Array
    tails: _Array
    center: _Array
    spread: _Array
    years: float
    curves: _Array
    def __init__(
        self,
        directions: _Array,
        tails: _Array,
        center: _Array,
        spread: _Array,
        years: float,
        curves: _Array | None,
        /,
    ) -> None: ...
    @staticmethod
    def fit(
        values: _Array,
        slots: _Array,
        time_step: float,
        names: Sequence[str],
        separation: float,
        exceedance: float,
        directions: _Array,
        shape_bounds: tuple[float, float],
        years: float,
        center: ArrayLike,
        spread: ArrayLike,
        measure_misfit: bool,
        predictive: bool,
        shape_prior: tuple[float, float] | None,
        smoothing: float,
        threads: int,
        progress: _Progress,
        /,
    ) -> DirectIform: ...
    def return_values(self, return_period: float, /) -> _Array: ...
    def contour(self, return_period: float, /) -> Polytope: ...
    def return_period_of(self, states: _Array, threads: int, progress: _Progress, /) -> _Array: ...

_Quadratic = tuple[float, _Array, _Array]
_Waves = tuple[int, int, int]

def cyclic_spline(knots: _Array, coefficients: _Array, angles: _Array, /) -> _Array: ...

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

def block_starts(dominant: _Array, half_window: int, slots: _Array, /) -> _Array: ...
def fit_piecewise_gp(
    places: _Array, excesses: _Array, nodes: int, lower: float, upper: float, penalty: float, /
) -> _Array: ...
def cross_validate_piecewise_gp(
    places: _Array,
    excesses: _Array,
    nodes: int,
    lower: float,
    upper: float,
    penalties: _Array,
    folds: _Array,
    threads: int,
    /,
) -> _Array: ...

class BlockResampler:
    def __init__(self, values: _Array, starts: _Array, scores: _Array, /) -> None: ...
    def nearest(self, score: _Array, count: int, /) -> _Array: ...
    def plan(
        self, peaks: _Array, neighbours: int, seed: int, scores: _Array, threads: int, /
    ) -> tuple[_Array, _Array]: ...
    def states(
        self,
        blocks: _Array,
        factors: _Array,
        waves: _Waves,
        first: int,
        count: int,
        threads: int,
        /,
    ) -> _Array: ...

class StateCounter:
    def __init__(
        self, lows: Sequence[float], widths: Sequence[float], cells: Sequence[int], /
    ) -> None: ...
    def add(
        self,
        resampler: BlockResampler,
        blocks: _Array,
        factors: _Array,
        waves: _Waves,
        ends: _Array,
        threads: int,
        /,
    ) -> _Array: ...
    def counts(self) -> _Array: ...

def period_ratios(gamma: float) -> tuple[float, float, float]: ...
def response_moments(
    frequencies: Array, amplitudes: Array, gamma: float, periods: Array
) -> tuple[Array, Array]: ...
