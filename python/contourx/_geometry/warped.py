"""A region that is another one, stretched."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from .. import _core
from .._base.arguments import Array, frozen
from .level_region import LevelRegion
from .shape import Region


class Warp(ABC):
    """A one-to-one map of states."""

    @abstractmethod
    def forward(self, states: Array) -> Array: ...

    @abstractmethod
    def inverse(self, states: Array) -> Array: ...


Warp.register(_core.TailWarp)


@dataclass(frozen=True, eq=False)
class WarpedLevel:
    region: Region
    warp: Warp

    def __call__(self, points: Array) -> Array:
        return self.region.view({}, range(points.shape[1])).level(self.warp.inverse(points))


def warped(region: Region, dimensions: int, warp: Warp) -> LevelRegion:
    boundary = region.view({}, range(dimensions)).boundary
    moved = replace(boundary, vertices=frozen(warp.forward(boundary.vertices)))
    return LevelRegion(moved, WarpedLevel(region, warp))
