"""Parts of a NetCDF variable whose compressed chunks are too large to hold.

The NetCDF library unpacks a whole chunk for any part of it. Here it flows past in small pieces.
"""

import itertools
import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
from xarray.backends import BackendArray, NetCDF4DataStore
from xarray.core import indexing

from .._base.arguments import Array, import_extra

LARGE_CHUNK_BYTES = 1 << 27
_PIECE_BYTES = 1 << 23
_SHUFFLE, _DEFLATE = 2, 1  # HDF5's numbers for its filters.


class _Stream:
    def __init__(self, file: BinaryIO, packed: bool) -> None:
        self._file, self._inflater = file, zlib.decompressobj() if packed else None

    def read(self, size: int) -> bytes:
        if self._inflater is None:
            return self._file.read(size)
        parts = []
        while size:
            packed = self._inflater.unconsumed_tail or self._file.read(1 << 20)
            parts.append(self._inflater.decompress(packed, size))
            size -= len(parts[-1])
            if size and (self._inflater.eof or not (packed or parts[-1])):
                raise OSError("a chunk ends too soon")
        return b"".join(parts)

    def verify(self) -> None:
        """Reading to its end checks the stream's sum."""
        while self._inflater and not self._inflater.eof:
            packed = self._inflater.unconsumed_tail or self._file.read(1 << 20)
            if not (self._inflater.decompress(packed, _PIECE_BYTES) or packed):
                raise OSError("a chunk ends too soon")


@dataclass
class _Streamed(BackendArray):
    path: str
    name: str
    shape: tuple[int, ...]
    dtype: Any

    def __getitem__(self, key: Any) -> Array:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER, self._read
        )

    def _read(self, key: tuple[Any, ...]) -> Array:
        wanted = [np.arange(size)[own] for size, own in zip(self.shape, key, strict=True)]
        axes = [np.atleast_1d(own) for own in wanted]
        with (
            import_extra("h5py", "netcdf", "reading NetCDF").File(self.path) as store,
            open(self.path, "rb") as file,
        ):
            stored = store[self.name]
            values = np.full([len(own) for own in axes], stored.fillvalue, stored.dtype)
            planes = values.view(np.uint8).reshape(*values.shape, values.itemsize)
            for corner in itertools.product(
                *(
                    np.unique(own // size * size).tolist()
                    for own, size in zip(axes, stored.chunks, strict=True)
                )
            ):
                places = [
                    np.flatnonzero((own >= low) & (own < low + size))
                    for own, low, size in zip(axes, corner, stored.chunks, strict=True)
                ]
                first, *rest = (
                    own[at] - low for own, at, low in zip(axes, places, corner, strict=True)
                )
                for start, some_bytes, piece in _pieces(stored, corner, file):
                    here = (first >= start) & (first < start + len(piece))
                    planes[..., some_bytes][np.ix_(places[0][here], *places[1:])] = piece[
                        np.ix_(first[here] - start, *rest)
                    ]
        return values.reshape([len(own) for own in wanted if own.ndim]).astype(
            self.dtype, copy=False
        )


def _pieces(
    stored: Any, corner: tuple[int, ...], file: BinaryIO
) -> Iterator[tuple[int, slice, Array]]:
    """Runs of a chunk's first axis: where each starts, which bytes of the values it has, and those."""
    chunk, settings = stored.id.get_chunk_info_by_coord(corner), stored.id.get_create_plist()
    if chunk.byte_offset is None:
        return
    filters = [
        settings.get_filter(k)[0]
        for k in range(settings.get_nfilters())
        if not chunk.filter_mask >> k & 1
    ]
    if set(filters) - {_SHUFFLE, _DEFLATE}:
        raise OSError(f"its chunks have the unknown filters {filters}")
    file.seek(chunk.byte_offset)
    stream, (length, *row) = _Stream(file, _DEFLATE in filters), stored.chunks
    # A shuffled chunk has the first bytes of all its values, then the second bytes, and so on.
    width = 1 if _SHUFFLE in filters else stored.dtype.itemsize
    step = max(_PIECE_BYTES // (math.prod(row) * width), 1)
    for byte, start in itertools.product(
        range(0, stored.dtype.itemsize, width), range(0, length, step)
    ):
        shape = (min(step, length - start), *row, width)
        yield (
            start,
            slice(byte, byte + width),
            np.frombuffer(stream.read(math.prod(shape)), np.uint8).reshape(shape),
        )
    stream.verify()


class SparingStore(NetCDF4DataStore):
    """For a file that has a path."""

    def open_store_variable(self, name: str, var: Any) -> Any:
        variable = super().open_store_variable(name, var)
        how = variable.encoding
        size = math.prod(how.get("chunksizes") or (0,)) * variable.dtype.itemsize
        if (
            size > LARGE_CHUNK_BYTES
            and how.get("zlib")
            and not how.get("fletcher32")
            and variable.dtype.kind in "iuf"
        ):
            streamed = indexing.LazilyIndexedArray(
                _Streamed(how["source"], name, variable.shape, variable.dtype)
            )
            return type(variable)(variable.dims, streamed, variable.attrs, how)
        return variable
