"""Run a batch's tasks on a Dask cluster. Files travel with the tasks, so no disk is shared."""

from __future__ import annotations

import contextlib
import logging
import pkgutil
import time
import uuid
import warnings
from concurrent.futures import CancelledError, Future
from dataclasses import replace
from typing import Any

from qds_cli import __version__
from qds_cli.batch import remote
from qds_cli.batch.task import Outcome, Task
from qds_cli.errors import MissingExtraError, QdsError

try:
    import distributed
except ImportError:
    raise MissingExtraError(
        "--scheduler needs Dask, the dask extra. Install it with: pip install distributed"
    ) from None

_RECOUNT_SECONDS = 1.0
_TASKS_PER_THREAD = 3  # Enough to hide the way to the cluster and back.


class ClusterError(QdsError):
    """A cluster that cannot be reached, or cannot run qds."""


class ClusterBackend:
    """Keeps each thread of the cluster supplied, as workers come and go; ``jobs`` is a cap."""

    def __init__(self, address: str, jobs: int | None, timeout: float | None) -> None:
        self._address = address
        self._jobs = jobs
        self._timeout = timeout
        self._batch = uuid.uuid4().hex
        self._workers: dict[str, int] = {}
        self._counted_at = -_RECOUNT_SECONDS
        # Each failure is reported once, in our words, and not also as a logged traceback.
        logging.disable(logging.ERROR)
        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            connect: Any = distributed.Client  # Mostly without annotations.
            self._client = connect(address, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise ClusterError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)

    def threads_per_task(self, task_count: int) -> int:
        return 1

    def capacity(self) -> int:
        if time.monotonic() - self._counted_at > _RECOUNT_SECONDS:
            self._check_connection()
            try:
                workers = self._client.nthreads()
                self._check_releases(workers.keys() - self._workers.keys())
                self._workers = workers
            except OSError:
                raise self._lost() from None
            self._counted_at = time.monotonic()
        wanted = _TASKS_PER_THREAD * sum(self._workers.values())
        return min(wanted, self._jobs or wanted)

    def _check_releases(self, workers: set[str]) -> None:
        """Ask with a function of the standard library: a task would crash a worker without qds."""
        if not workers:
            return
        answers = self._client.run(
            pkgutil.resolve_name, "qds_cli:__version__", workers=list(workers), on_error="return"
        )
        for worker, answer in answers.items():
            if isinstance(answer, ImportError):
                raise self._unfit(f"the worker {worker} has no qds")
            if isinstance(answer, str) and answer != __version__:
                raise self._unfit(f"the worker {worker} has qds {answer}")

    def submit(self, task: Task) -> Future[Outcome]:
        contents = {}
        for path in task.inputs:
            try:
                with open(path, "rb") as file:
                    contents[path] = file.read()
            except OSError as error:
                failed: Future[Outcome] = Future()
                failed.set_result(Outcome(f"{path}: {error.strerror}"))
                return failed
        self._check_connection()
        future: Future[Outcome] = self._executor.submit(
            remote.run_task, self._batch, replace(task, contents=contents), self._timeout
        )
        return future

    def collect(self, future: Future[Outcome]) -> Outcome:
        try:
            return future.result()
        except distributed.KilledWorker:
            return Outcome("every Dask worker that tried it died")
        except CancelledError:
            raise self._lost() from None
        except Exception as error:
            # Whatever is wrong with a graph comes back as an outcome, so this is the cluster.
            raise self._unfit(str(error.__cause__ or error)) from None

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _unfit(self, cause: str) -> ClusterError:
        return ClusterError(
            f"the cluster at {self._address} cannot run the batch: {cause}. "
            f"Its scheduler and workers need qds {__version__}"
        )

    def _lost(self) -> ClusterError:
        return ClusterError(f"lost the Dask scheduler at {self._address}; go on with --resume")

    def close(self) -> None:
        # A cluster that is failing must not hide the results, or the error that brought us here.
        with contextlib.suppress(Exception):
            self._check_connection()
            self._executor.shutdown(wait=False)
            self._client.run(remote.stop, self._batch, on_error="ignore", callback_timeout=5)
        with contextlib.suppress(Exception):
            self._client.close(timeout=5)
