"""`contourx.load`."""

# Importing a package declares its saved kinds, and any of them may be in a file.
from .. import _responses  # noqa: F401
from .._base.files import PathLike
from .._base.saving import Saveable, read_saved
from .._contour.contour import Contour
from . import methods  # noqa: F401


def load(path: PathLike) -> Saveable | Contour:
    """Read a model or contour that `.save(path)` wrote as JSON. Nothing in the file is run.

    Args:
        path: The file to read.

    Returns:
        The saved object.
    """
    return read_saved(path)
