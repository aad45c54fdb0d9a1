"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .record import Record
from .space import Block, Space
from .variables import Variables

declare("variables", Variables, "names units")
declare("record", Record, "values slots time_step start variables")
declare("space", Space, "blocks")
declare(
    "space-block", Block, "formula columns names floors seam folded functions", added={"scale": 1.0}
)
