"""Progress on a terminal, and Python-side work spread over threads."""

import contextvars
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


@contextmanager
def progress(label: str | None) -> Iterator[Callable[[int, int], None]]:
    """Yields report(done, total). A bar appears on a terminal once the work has taken a second."""
    if label is None or sys.stderr is None or not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from tqdm import tqdm

    with tqdm(desc=label, delay=1, leave=False, unit="") as bar:

        def report(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield report


def map_threads(
    work: Callable[[Item], Result], items: Sequence[Item], threads: int, label: str | None = None
) -> list[Result]:
    """The results in order, for work that spends its time in the core, outside the GIL."""
    results: list[Result] = []
    pool, context = ThreadPoolExecutor(threads), contextvars.copy_context()

    def in_context(item: Item) -> Result:
        return context.copy().run(work, item)

    try:
        with progress(label) as report:
            for result in (pool.map if threads > 1 and len(items) > 1 else map)(in_context, items):
                results.append(result)
                report(len(results), len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
