"""Running tasks on Dask, with only a few of them submitted at a time."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from .._base.arguments import import_extra, thread_count
from .._base.errors import InputError

# Yields each task's key and result, in the order that they finish.
Runner = Callable[[Iterable[tuple[Any, Callable[[], Any]]]], Iterator[tuple[Any, Any]]]


class WorkersLost(Exception):
    """Stands for the result of a task that killed every worker that tried it."""


def _call(task: Callable[[], Any]) -> Any:
    return task()


@contextmanager
def runner(client: Any, scheduler: str | None, workers: int | None) -> Iterator[Runner]:
    if scheduler == "serial":
        yield lambda tasks: ((key, task()) for key, task in tasks)
        return
    distributed = import_extra("distributed", "dask", "running on Dask")
    with ExitStack() as stack:
        if client is None and scheduler is not None:
            try:
                client = stack.enter_context(
                    distributed.Client(scheduler, timeout=15, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                raise InputError(f"there is no Dask scheduler at {scheduler}: {error}") from None
        elif client is None:
            options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
            cluster = stack.enter_context(
                distributed.LocalCluster(n_workers=thread_count(workers), **options)
            )
            client = stack.enter_context(distributed.Client(cluster, set_as_default=False))

        def run(tasks: Iterable[tuple[Any, Callable[[], Any]]]) -> Iterator[tuple[Any, Any]]:
            waiting, keys, finished = iter(tasks), {}, distributed.as_completed(loop=client.loop)

            def submit(count: int) -> None:
                for key, task in itertools.islice(waiting, count):
                    keys[future := client.submit(_call, task, pure=False)] = key
                    finished.add(future)

            submit(max(8, 3 * sum(client.nthreads().values())))
            try:
                for future in finished:
                    submit(1)
                    try:
                        result = future.result()
                    except distributed.KilledWorker:
                        result = WorkersLost("its workers died, perhaps for lack of memory")
                    yield keys.pop(future), result
            finally:
                client.cancel(list(keys))

        yield run
