"""The rows of the table: a job, and the peer or baseline that it is set beside."""

from dataclasses import dataclass

from .measure import Job, job


@dataclass(frozen=True)
class Row:
    label: str
    own: Job
    beside: str
    other: Job
    per: float = 1  # Divides the job's time, where it does this many times the other's work.
    memory: bool = True  # False where the work is in a child process.


SNOOPY = ("Snoopy", job("direct_iform.snoopy"))
CELTIC = job("direct_iform.fit_and_contours")
FIT = ("Celtic Sea's fit", job("direct_iform.tail", name="likelihood"))
SEVEN = job("direct_iform.fit", dimensions=7)
SAMPLING = ("virocon direct sampling", job("joint.peer_contour", kind="DirectSamplingContour"))
# virocon's AND contour fails with current NumPy.
PEER_OR = ("virocon OR", job("joint.peer_contour", kind="OrContour"))
GRID = [(0, 20), (0, 20)]
USUAL = "usual size"


def _beside_virocon(label: str, method: str, kind: str, tenfold: dict[str, object]) -> list[Row]:
    own = job("joint.contour", method=method)
    larger = job("joint.contour", method=method, **tenfold)
    return [
        Row(label, own, "virocon", job("joint.peer_contour", kind=kind)),
        Row(f"{label}, in {'cells' if 'cells' in tenfold else 'points'}", larger, USUAL, own),
    ]


# fmt: off
CASES = {
    "direct-iform": [
        Row("Direct-IFORM, Celtic Sea: fit and 3 contours", CELTIC, *SNOOPY),
        Row("Direct-IFORM, one thread", job("direct_iform.fit_and_contours", threads=1), *SNOOPY),
        Row("Direct-IFORM, portable kernels", job("direct_iform.fit_and_contours", simd="baseline"), *SNOOPY),
        Row("Direct-IFORM, from and to physical variables", job("direct_iform.physical"), *SNOOPY),
        Row("Direct-IFORM, Celtic Sea: predictive fit", job("direct_iform.tail", name="predictive"), "the paper's fit", job("direct_iform.tail", name="likelihood")),
        Row("The review of those three contours", job("direct_iform.reviews"), "the whole job", CELTIC, memory=False),
        Row("Design conditions at 22 winds × 7 directions", job("direct_iform.design_conditions"), *FIT),
        Row("A half-window of 4 steps, 12-hourly", job("direct_iform.twelve_hourly", separation="48h"), "one of 7 steps", job("direct_iform.twelve_hourly", separation="84h")),
        Row("Block maxima, three variables: fit and contour", job("direct_iform.block_maxima", peer=False), "Snoopy's `DirectIformBM`", job("direct_iform.block_maxima", peer=True)),
        Row("Direct-IFORM, in rows", job("direct_iform.fit_and_contours", size=10), USUAL, CELTIC),
    ],
    "bootstrap": [Row("Direct-IFORM, 200 bootstrap replicates", job("direct_iform.bootstrap"), *FIT)],
    "populations": [Row("Buoy 42040 in three variables, with cyclones apart", job("direct_iform.gulf", apart=True), "one population", job("direct_iform.gulf", apart=False))],
    "seven": [
        Row("Direct-IFORM, 7 variables, 209,762 directions", SEVEN, "4 variables, per direction", job("direct_iform.fit", dimensions=4), per=209_762 / 2720),
        Row("7 variables, 2-D projection", job("direct_iform.seven_dimensional_view", sliced=False), "its fit", SEVEN),
        Row("7 variables, 2-D slice", job("direct_iform.seven_dimensional_view", sliced=True), "its fit", SEVEN),
    ],
    "files": [
        Row("`contourx contour --no-plots`, Celtic Sea", job("direct_iform.command"), "`import pandas, scipy.io`", job("direct_iform.imports"), memory=False),
        Row("Reading 29 NDBC files", job("direct_iform.read_ndbc"), "bare `read_csv`", job("direct_iform.bare_read_csv")),
    ],
    "joint": [
        Row("Hierarchical fit, dataset A", job("joint.fit"), "virocon", job("joint.peer_fit")),
        Row("Hierarchical fit, in rows", job("joint.fit", size=10), USUAL, job("joint.fit")),
        *_beside_virocon("IFORM", "iform", "IFORMContour", {"n_points": 14_400}),
        *_beside_virocon("ISORM", "isorm", "ISORMContour", {"n_points": 14_400}),
        Row("Inverse directional simulation", job("joint.contour", method="inverse_directional_simulation"), "virocon ISORM", job("joint.peer_contour", kind="ISORMContour")),
        Row("Inverse directional simulation, in points", job("joint.contour", method="inverse_directional_simulation", n_points=14_400), USUAL, job("joint.contour", method="inverse_directional_simulation")),
        *_beside_virocon("Highest density", "highest_density", "HighestDensityContour", {"cells": 1296}),
        Row("Highest density, 0.05 grid", job("joint.contour", method="highest_density", limits=GRID, cell_size=0.05), "virocon", job("joint.peer_contour", kind="HighestDensityContour", limits=GRID, deltas=0.05)),
        Row("Constant density", job("joint.contour", method="constant_density"), "highest density", job("joint.contour", method="highest_density")),
    ],
    "sampling": [
        Row("Direct sampling", job("joint.contour", method="direct_sampling"), "virocon", SAMPLING[1]),
        Row("Direct sampling, in samples", job("joint.tenfold_samples", method="direct_sampling"), USUAL, job("joint.contour", method="direct_sampling")),
        ],
    "compare": [
        Row("Comparison of 7 methods, NORA10 at 100 years", job("joint.nora10_comparison"), *FIT),
        Row("Comparison of dataset A, in rows", job("joint.comparison", size=10), USUAL, job("joint.comparison")),
    ],
    "design": [
        Row("`contourx design`, NORA10", job("design.command"), "`import pandas, scipy.io`", job("direct_iform.imports"), memory=False),
        Row("A ship's maximum roll in a million states", job("design.ship"), "`numpy.interp` of as many", job("design.interpolation")),
        Row("The highest crest in a million states", job("design.crests"), "`numpy.interp` of as many", job("design.interpolation")),
        Row("100 fatigue cases of 31 hourly years", job("design.fatigue"), *FIT),
    ],
    "mhkit": [
        Row(f"MHKiT adapter, `{name}`", job("mhkit.contour", method=name, peer=False), "MHKiT", job("mhkit.contour", method=name, peer=True), memory=False)
        for name in ("PCA", "gaussian", "gumbel", "clayton", "rosenblatt", "nonparametric_gaussian", "bivariate_KDE")
    ],
    "and-or": [
        Row("OR contour", job("joint.contour", method="or_contour"), *PEER_OR),
        Row("AND contour", job("joint.contour", method="and_contour"), "our OR contour", job("joint.contour", method="or_contour")),
        Row("OR contour, in samples", job("joint.tenfold_samples", method="or_contour"), USUAL, job("joint.contour", method="or_contour")),
        Row("AND contour, in samples", job("joint.tenfold_samples", method="and_contour"), USUAL, job("joint.contour", method="and_contour")),
    ],
    "cube": [Row("Highest density, 400³ cells", job("joint.cube", peer=False), "virocon", job("joint.cube", peer=True))],
    "adapter": [Row("virocon adapter, dataset D: fit and 4 contours", job("joint.listing", peer=False), "virocon", job("joint.listing", peer=True))],
    "spar": [
        Row("SPAR fit, 241,815 rows", job("spar.fit"), *FIT),
        Row("SPAR fit, in rows", job("spar.fit", size=10), USUAL, job("spar.fit")),
        Row("SPAR, 200 bootstrap replicates", job("spar.bootstrap"), "one fit", job("spar.fit")),
    ],
    "resampling": [
        Row("Block resampling, 1,000 hourly years", job("resampling.simulate"), "NumPy and cKDTree", job("resampling.plain")),
        Row("Block resampling, the same", job("resampling.simulate"), "filling the output", job("resampling.fill")),
        Row("Block resampling, in years", job("resampling.simulate", size=10), USUAL, job("resampling.simulate")),
        Row("Histogram of 100,000 years", job("resampling.accumulate", years=100_000), "simulating 1,000", job("resampling.simulate")),
    ],
    "sites": [
        Row("1,000 sites of 30 hourly years, two workers", job("sites.grid", sites=1000, workers=2), "a bare read of the files", job("sites.bare_read", sites=1000)),
        Row("A grid, in sites", job("sites.grid", sites=1000, workers=2), USUAL, job("sites.grid", sites=100, workers=2)),
        Row("100 such sites with `design=True`", job("sites.grid", sites=100, workers=2, design=True), "without", job("sites.grid", sites=100, workers=2)),
    ],
}
# fmt: on
