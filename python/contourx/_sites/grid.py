"""The sites of xarray Datasets: a grid, or a list of stations."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import DataWarning, InputError, OptionWarning, collected_warnings, warn
from .._data.record import TimedColumns
from .._data.time_grid import put_on_grid
from .._reading import cf, selection
from .._reading.assembly import columns_of, naming
from .._reading.cf_times import known_times, zone_of
from .._reading.derived import with_derived
from .._reading.netcdf import needed_columns
from .._reading.netcdf_files import refusing_damage
from .._reading.places import SAME_SITE_KM, Places, nearest
from .._reading.sheet import Axis, Field, Options, Sheet
from .._reading.zones import in_utc
from .base import Batch, Loader, Sites, fingerprint_of
from .layers import BATCH_SITES, Layer, Part

_FOR_SINGLE_FILES = ("time_unit", "dayfirst", "decimal", "encoding", "sheet", "point", "station")


@dataclass(frozen=True)
class _Columns:
    """How one site's values in a layer become a sheet, as `read` would find it in the file."""

    source: str
    fields: tuple[Field, ...]
    loaded: tuple[int, ...]

    def sheet(self, times: Array, values: Array) -> Sheet:
        rows = dict(zip(self.loaded, values.astype(float), strict=True))
        axes = {self.fields[self.loaded[0]].axis: Axis(times)}
        return Sheet("NetCDF", list(self.fields), axes, rows.__getitem__, source=self.source)


@dataclass(frozen=True)
class _Block:
    """The needed variables of one Dataset that share their times and places."""

    dataset: Any
    frame: cf.Frame
    columns: _Columns
    part: Part
    times: Array
    places: Places | None

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.dataset.sizes[dim] for dim in self.frame.across)

    @property
    def names(self) -> set[str]:
        return {self.columns.fields[j].name for j in self.columns.loaded}

    def labels(self) -> list[Any]:
        return [self.dataset[dim].to_numpy().tolist() for dim in self.frame.across]


def contents_for_sites(dataset: Any, options: Options) -> cf.Contents:
    """A dimension beside the position's counts sites too, unless the names ask for its levels."""
    if cf.position_names(dataset):
        contents = cf.contents_of(dataset, options.time)
        fields, wanted = with_derived(contents.fields), options.wanted or ()
        found = (selection.candidates(w, wanted, fields, ()) for w in wanted if isinstance(w, str))
        if not any(any(levels.values()) for _, levels in contents.sources) or any(
            len(own) == 1 for own in found
        ):
            return contents
    return cf.contents_of(dataset, options.time, all_sites=True)


def _blocks(source: str, dataset: Any, options: Options, seen: list[Places]) -> Iterator[_Block]:
    """Files of the same places share one copy of them, which is kept in `seen`."""
    contents = contents_for_sites(dataset, options)
    needed = needed_columns(contents, options)
    for axis, frame in enumerate(contents.frames):
        if not (own := tuple(j for j in needed if contents.fields[j].axis == axis)):
            continue
        if not frame.across:
            raise InputError(
                "the data holds a single site. Use contourx contour, or a method's fit. For"
                " stations in one long series, give the file's path."
            )
        if dataset.variables[frame.time].ndim > 1:
            raise InputError("its times are not one series for all places. Give the file's path.")
        sources = (contents.sources[j] for j in own)
        sizes = {dim: dataset.sizes[dim] for dim in (*frame.along, *frame.across)}
        variables = tuple(dataset.variables[name].isel(levels) for name, levels in sources)
        variables = tuple(
            v if set(sizes) <= set(v.dims) else v.set_dims(dict(v.sizes) | sizes) for v in variables
        )
        doubts: list[str] = []
        times = known_times(frame.time, dataset.variables[frame.time], doubts)
        zone = options.time_zone or zone_of(dataset.variables[frame.time], dataset.attrs)
        times = in_utc(times, zone, [], doubts)
        for text in doubts:
            warn(f"{source or 'the data'}: {text}", DataWarning)
        # Columns along other axes are in other blocks, so their names must not answer here.
        fields = [f if f.axis == axis else Field("", axis=f.axis) for f in contents.fields]
        if places := cf.places_across(dataset, frame, frame.across):
            alike = [
                other for other in seen if other.is_like(places) and other.names == places.names
            ]
            seen += [] if alike else [places]
            places = (alike or seen)[-1]
        yield _Block(
            dataset,
            frame,
            _Columns(source, tuple(with_derived(fields)), own),
            Part(source, variables, frame.along[0], frame.across),
            times,
            places,
        )


def _cells(block: _Block, sites: _Block, exact: bool) -> Array:
    """The block's cell for each site: the same station, or else the nearest cell, or else -1."""
    ours, theirs, count = sites.places, block.places, math.prod(sites.shape)
    if ours and theirs and ours.names[0] and sorted(ours.names) == sorted(set(theirs.names)):
        return pd.Index(theirs.names).get_indexer(ours.names)
    if ours and theirs and ours.located and theirs.located:
        if ours.is_like(theirs):
            return np.arange(count)
        cells, away = nearest(theirs, ours)
        if not exact:
            # A site within a grid lies less than a cell's width from a cell's centre.
            width = (
                theirs.spacing(int(cells[away.argmin()])) if len(block.shape) > 1 else SAME_SITE_KM
            )
            if (within := away <= width).any():
                return np.where(within, cells, -1)
        elif len(theirs) == count == len(set(cells.tolist())) and away.max() < 1:
            return cells
    elif block.labels() == sites.labels() and (ours and ours.names) == (theirs and theirs.names):
        return np.arange(count)
    raise InputError(
        f"its places are not those of {sites.columns.source or 'the other variables'}. Select or"
        " regrid them with xarray."
    )


def _loaders(
    layers: Sequence[tuple[_Columns, Callable[[], tuple[Array, Array]]]], options: Options
) -> list[Loader]:
    loaded = []
    for columns, reader in layers:  # The sites share this work on the times.
        times, values = reader()
        known = ~np.isnat(times)
        loaded.append(
            (columns, times[known].astype("M8[ms]"), values if known.all() else values[..., known])
        )

    _, first_times, first_values = loaded[0]
    grid = functools.cache(functools.partial(put_on_grid, first_times.view(np.int64), 1e3))

    def table(site: int) -> TimedColumns:
        found = columns_of(
            [columns.sheet(times, values[site]) for columns, times, values in loaded], options
        )
        shared = np.array_equal(found.times.view(np.int64), first_times.view(np.int64))
        return replace(found, shared_grid=grid) if shared else found

    return [functools.partial(table, site) for site in range(len(first_values))]


class GridSites(Sites):
    """Datasets that follow one another in time, or hold other variables, on any grids.

    The sites are the cells of the coarsest grid. `stamps` change with the files, if there are any.
    """

    def __init__(self, datasets: Sequence[tuple[str, Any]], stamps: Any, options: Options) -> None:
        for name in _FOR_SINGLE_FILES:
            if getattr(options, name) is not None:
                warn(f"{name} has no effect on a grid or a list of stations.", OptionWarning)
        self._options = options = replace(options, point=None, station=None)
        self._stamps = stamps
        blocks: list[_Block] = []
        seen: list[Places] = []
        for source, dataset in datasets:
            with naming(source), refusing_damage():
                blocks += (own := list(_blocks(source, dataset, options, seen)))
            if not own and len(datasets) > 1:
                warn(f"{source} has none of the variables, and is left out.", DataWarning)
        self.names = self._checked_names(blocks, datasets[0])

        sites = min(blocks, key=lambda block: math.prod(block.shape))
        self.dims, self.shape = sites.frame.across, sites.shape
        self.coords = cf.coordinates_across(sites.dataset, sites.frame)
        if not math.prod(self.shape) or not any(len(block.times) for block in blocks):
            raise InputError("the data has no times or no places.")
        times = np.concatenate([block.times[~np.isnat(block.times)] for block in blocks])
        self.span = (times.min(), times.max()) if len(times) else ()
        variable = sites.part.variables[0]
        mapping = str((variable.encoding | variable.attrs).get("grid_mapping", "")).partition(":")[
            0
        ]
        if mapping in sites.dataset.variables:
            self.grid_mapping = {mapping: sites.dataset[mapping].attrs}
        self._layers = self._in_layers(blocks, sites)

        total = math.prod(self.shape)
        size, row = BATCH_SITES, self.shape[-1]
        if all(layer.is_copied for _, layer in self._layers):
            # Each batch reads from every slab, so those of a large grid take more sites at once.
            size, row = min(max(BATCH_SITES, total // 250), 4 * BATCH_SITES), total
        self.ranges = [
            range(k, min(k + size, start + row))
            for start in range(0, total, row)
            for k in range(start, start + row, size)
        ]
        self._described = [(block.columns.fields, block.times) for block in blocks]

    def _checked_names(self, blocks: Sequence[_Block], first: tuple[str, Any]) -> list[str]:
        """A table of one row fails as every site's would, and before any work is done."""
        moment = np.zeros(1, "M8[s]")
        kinds = {(b.columns.fields, b.columns.loaded): b.columns for b in reversed(blocks)}
        sheets = [
            own.sheet(moment, np.ones((len(own.loaded), 1))) for own in reversed(kinds.values())
        ]
        fields = with_derived(contents_for_sites(first[1], self._options).fields)
        sheets = sheets or [Sheet("NetCDF", fields, {}, np.zeros, source=first[0])]
        with collected_warnings():
            return columns_of(sheets, self._options).names

    @staticmethod
    def _in_layers(blocks: Sequence[_Block], sites: _Block) -> list[tuple[_Columns, Layer]]:
        groups: dict[Any, tuple[Array, list[_Block]]] = {}
        found: dict[Any, Array] = {}
        firsts = dict.fromkeys(sites.names, sites)
        for block in blocks:
            with naming(block.columns.source):
                # One variable must keep its places from file to file. Another may have its own.
                earlier = next((firsts[name] for name in block.names if name in firsts), None)
                if earlier is not None and earlier is not sites:
                    _cells(block, earlier, exact=True)
                if (known := (block.places or id(block), earlier is sites)) not in found:
                    found[known] = _cells(block, sites, exact=earlier is sites)
                cells = found[known]
            firsts = dict.fromkeys(block.names, block) | firsts
            alike = block.columns.fields, block.columns.loaded, block.part.dims, block.shape
            groups.setdefault((alike, fingerprint_of(cells)), (cells, []))[1].append(block)
        return [
            (
                own[0].columns,
                Layer(
                    [b.part for b in own],
                    np.concatenate([b.times for b in own]),
                    cells,
                    f"layer{k}",
                ),
            )
            for k, (cells, own) in enumerate(groups.values())
        ]

    def fingerprint(self) -> str:
        """A Dataset has no files to vouch for it, so all its values are read."""
        places = (values for _, values, _ in self.coords.values())
        pieces = (piece for _, layer in self._layers for piece in layer.pieces())
        values = (
            [self._stamps] if self._stamps else (fingerprint_of(p.site_major()) for p in pieces)
        )
        described = itertools.chain.from_iterable(self._described)
        return fingerprint_of(self._options, self.shape, *described, *places, *values)

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        for _, layer in self._layers:
            yield from layer.preparation(scratch)

    def batch(self, sites: range, scratch: Path) -> Batch:
        readers = [(columns, layer.reader(sites, scratch)) for columns, layer in self._layers]
        return functools.partial(_loaders, readers, self._options)
