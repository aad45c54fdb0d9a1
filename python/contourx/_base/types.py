"""The kinds of argument that public functions take."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd


class DatasetLike(Protocol):
    """An xarray Dataset or DataArray, which need not be installed."""

    def to_dataframe(self) -> pd.DataFrame: ...


Numbers: TypeAlias = float | Sequence[float] | np.ndarray | pd.Series
TableLike: TypeAlias = pd.DataFrame | pd.Series | DatasetLike | Mapping[str, Numbers] | np.ndarray
States: TypeAlias = TableLike | Sequence[float] | Sequence[Sequence[float]]
Periods: TypeAlias = float | Iterable[float]
Times: TypeAlias = pd.DatetimeIndex | pd.Series | np.ndarray
Marks: TypeAlias = pd.Series | np.ndarray | Sequence[bool] | Callable[[pd.DataFrame], Any]
Labels: TypeAlias = pd.Series | np.ndarray | Sequence[bool | int | str] | str
ResponseLike: TypeAlias = Callable[..., Any]
