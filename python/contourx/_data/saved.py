"""The formats in which this package's objects are saved."""

from .._base import expecting as e
from .._base.saving import declare, expect
from .doubts import Doubt
from .record import Record
from .space import Block, Space
from .variables import Variables

declare("variables", Variables, "names units")
declare(
    "record",
    Record,
    "values slots time_step start variables",
    added={"share": 1.0, "calendar_years": None, "populations": None, "population_names": ()},
)
declare("space", Space, "blocks")
declare("doubt", Doubt, "about column value text", attributes={"about": "kind"})
declare(
    "space-block",
    Block,
    "formula columns names floors seam folded functions",
    added={"scale": 1.0, "mirrored": False, "curve": ()},
)

expect("doubt", about=e.TEXT, column=e.whole(), value=e.an(float), text=e.TEXT)
expect(
    "variables",
    lambda own: len(set(own.names)) == len(own),
    names=e.many(e.TEXT, "d"),
    units=e.many(e.TEXT, "d"),
)
expect(
    "record",
    lambda record: (record.slots[1:] > record.slots[:-1]).all(),
    values=e.array("n", "d", kind="f"),
    slots=e.array("n", kind="i"),
    time_step=e.maybe(e.POSITIVE),
    start=e.maybe(e.REAL),
    populations=e.maybe(e.array("n", kind="i", low=0)),
    population_names=e.many(e.TEXT),
    share=e.SHARE,
    calendar_years=e.maybe(e.POSITIVE),
    variables=e.an(Variables, d=len),
)
expect(
    "space",
    lambda space: sorted(c for b in space.blocks for c in b.columns) == list(range(space.size)),
    blocks=e.many(e.an(Block), "blocks"),
)
expect(
    "space-block",
    lambda block: len(block.columns) == (1 if block.monotone else 2)
    and (block.seam is not None) == (block.formula in ("components", "wind-wave"))
    and (len(block.curve) >= 5 and len(block.curve) % 2 == 1) == (block.formula == "wind-curve"),
    curve=e.many(e.REAL),
    columns=e.many(e.whole(), "k"),
    names=e.many(e.TEXT, "k"),
    floors=e.many(e.maybe(e.REAL), "k"),
    seam=e.maybe(e.REAL),
    folded=e.FLAG,
    mirrored=e.FLAG,
    functions=e.one_of(None),
    scale=e.POSITIVE,
)
