"""Opens a Dask client, and makes sure that the cluster runs this version of backjump."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from .. import __version__
from ..errors import ClusterError, OptionError
from ..options import TABLE
from ..options.cluster import checked_cluster

if TYPE_CHECKING:
    from distributed import Client

_SECONDS_TO_CONNECT = 5


@contextmanager
def connect(cluster: str | Client, workers: int | None = None) -> Iterator[Any]:
    """A client for "local", an address or a `Client`. Only what is opened here is closed.

    `workers` is the size of a local cluster; by default there is one for each usable core.
    """
    try:
        place = checked_cluster(cluster)
    except ValueError as error:
        raise OptionError(f"cluster: {error}") from None
    distributed = _import_distributed()
    with ExitStack() as stack:
        client: Any = place
        if place == "local":
            local = stack.enter_context(_local_cluster(distributed, workers or usable_cores()))
            client = stack.enter_context(distributed.Client(local, set_as_default=False))
        elif isinstance(place, str):
            client = stack.enter_context(_dial(distributed, place))
        elif client.asynchronous or client.status != "running":
            raise ClusterError("the Dask client must be open, and not asynchronous")
        if place != "local":
            _check_cluster(client)
        yield client


def usable_cores() -> int:
    return int(str(TABLE["threads"].checked("auto")))


@contextmanager
def talking_to_cluster() -> Iterator[None]:
    """Around calls that need the scheduler: a broken connection becomes a `ClusterError`."""
    from distributed.client import ClosedClientError

    try:
        yield
    except (OSError, ClosedClientError) as error:
        raise ClusterError(f"lost the connection to the cluster: {error}") from error


def require_version(found: str | None, wanted: str, who: str) -> None:
    if found != wanted:
        has = "has no backjump" if found is None else f"has backjump {found}"
        raise ClusterError(f"{who} {has}; install version {wanted} on the whole cluster")


def _import_distributed() -> Any:
    try:
        import distributed
    except ImportError as error:
        raise ClusterError(
            f"a cluster needs Dask's 'distributed' package ({error}); install backjump with its "
            "'cluster' extra, or run: pip install distributed"
        ) from None
    return distributed


def _local_cluster(distributed: Any, workers: int) -> Any:
    """The kernel releases the GIL, so the workers are threads: none outlives this process, and
    a script needs no `__main__` guard."""
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _dial(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach a Dask scheduler at {address}: {error}") from error


def _check_cluster(client: Any) -> None:
    with talking_to_cluster():
        on_scheduler = client.run_on_scheduler(_version_probe())
        on_workers = client.run(_version_probe(), on_error="ignore")
    require_version(on_scheduler, __version__, "the scheduler")
    for address, version in on_workers.items():
        require_version(version, __version__, f"the worker at {address}")
    if not on_workers:
        warnings.warn("the cluster has no workers yet; waiting for one to join", stacklevel=1)


def _version_probe() -> Callable[[], str | None]:
    """A nested function travels as code, so it runs where backjump is missing or differs."""

    def probe() -> str | None:
        try:
            return str(__import__("backjump").__version__)
        except ImportError:
            return None

    return probe
