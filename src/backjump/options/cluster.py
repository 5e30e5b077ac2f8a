"""The options of cube-and-conquer."""

from __future__ import annotations

import os
import sys

from ..errors import OptionError
from .row import Option

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

MAX_CUBES = 2**20
_CONQUERORS = ("auto", "cdcl", "flex", "pure-flex", "dpll", "lookahead")
_REASON = "cube-and-conquer needs a complete search that takes assumptions"


def checked_cluster(value: Any) -> object:
    distributed = sys.modules.get("distributed")  # whoever has a Client has imported it
    if distributed is not None and isinstance(value, distributed.Client):
        return value
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"give 'local', a scheduler's address or a Dask Client, not {value!r}")
    return "local" if value.strip().lower() == "local" else value.strip()


def _path(value: Any) -> str:
    if not isinstance(value, (str, os.PathLike)) or os.fspath(value) in ("", "-"):
        raise ValueError(f"give the path of a file, not {value!r}")
    return os.fsdecode(value)


OPTIONS: tuple[Option, ...] = (
    Option(
        "cluster",
        str,
        None,
        "solve by cube-and-conquer on the Dask scheduler at this address; "
        "local starts a cluster on this machine",
        algorithms=_CONQUERORS,
        reason=_REASON,
        convert=checked_cluster,
        metavar="ADDRESS",
    ),
    Option(
        "workers",
        int,
        None,
        "the size of a local cluster; the default is one worker for each usable core",
        minimum=1,
        maximum=1024,
        algorithms=_CONQUERORS,
        reason=_REASON,
    ),
    Option(
        "journal",
        str,
        None,
        "record finished cubes in this file, and go on from those that it holds; "
        "the cluster is local unless another is named",
        algorithms=_CONQUERORS,
        reason=_REASON,
        convert=_path,
        metavar="PATH",
    ),
    Option(
        "cubes",
        int,
        None,
        "split the formula into this many cubes at first; "
        "the default is 8 for each worker, and at least 128",
        minimum=2,
        maximum=MAX_CUBES,
        algorithms=_CONQUERORS,
        reason=_REASON,
    ),
    Option(
        "cube_seconds",
        float,
        5.0,
        "split a cube again once it has run this long",
        minimum=0.001,
        maximum=1e9,
        algorithms=_CONQUERORS,
        reason=_REASON,
        metavar="S",
    ),
    Option(
        "cube_conflicts",
        int,
        None,
        "split a cube again after this many conflicts, too",
        minimum=1,
        algorithms=_CONQUERORS,
        reason=_REASON,
    ),
)


def adjust(options: dict[str, Any], given: Mapping[str, Any]) -> None:
    if "journal" in given and "cluster" not in given:
        options["cluster"] = "local"
    if "workers" in given and options["cluster"] != "local":
        raise OptionError("the option 'workers' is the size of a local cluster: give cluster=local")
    for name in ("cubes", "cube_seconds", "cube_conflicts"):
        if name in given and options["cluster"] is None:
            raise OptionError(f"the option {name!r} belongs to cube-and-conquer: name a cluster")
