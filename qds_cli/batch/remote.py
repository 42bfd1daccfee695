"""What runs inside a Dask worker.

A graph gets a process of its own there too: a thread could not be timed out, and a crash would
take the worker and its other graphs along.
"""

from __future__ import annotations

from qds_cli.batch.pool import Pool
from qds_cli.batch.task import Outcome, Task

_pools: dict[str, Pool] = {}


def run_task(batch: str, task: Task, timeout: float | None) -> Outcome:
    if batch not in _pools:
        # A batch that was killed had no chance to call ``stop``.
        for pool in list(_pools.values()):
            pool.end_idle()
    return _pools.setdefault(batch, Pool()).run(task, timeout)


def stop(batch: str) -> None:
    """End the batch's processes. Its closed pool stays, to turn away a task still on its way."""
    _pools.setdefault(batch, Pool()).close()
