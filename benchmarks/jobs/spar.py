import contourx as cx

from . import Call, record


def fit(size: int = 1) -> Call:
    table = record("spar-buoy-b.csv.gz", ["Tz", "Hs"], size)
    return lambda: cx.SPAR.fit(table)


def bootstrap() -> Call:
    return fit()().bootstrap
