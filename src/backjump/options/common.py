"""The options that every algorithm takes."""

from __future__ import annotations

import os

from . import tuned
from .row import Option, unknown_choice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

CLASSIC_ALGORITHMS = ("cdcl", "flex", "pure-flex", "dpll")
STANDALONE_ALGORITHMS = (
    *("lookahead", "gsat", "walksat", "probsat"),
    *("dp", "bucket", "saturation", "2sat", "horn", "truth-table"),
)
ALGORITHMS = ("auto", *CLASSIC_ALGORITHMS, *STANDALONE_ALGORITHMS)
MAX_THREADS = 256
_MEGABYTES_IN = {"K": 1 / 1024, "M": 1, "G": 1024, "T": 1024 * 1024}


def _techniques(value: Any) -> str | tuple[str, ...]:
    if isinstance(value, bool):
        return "auto" if value else ()
    words = value.split(",") if isinstance(value, str) else value
    names = tuple(dict.fromkeys(str(word).strip().lower() for word in words))
    if names in (("auto",), ("none",)):
        return "auto" if names == ("auto",) else ()
    for name in names:
        if name not in tuned.SIMPLIFY_TECHNIQUES:
            raise ValueError(unknown_choice(name, tuple(tuned.SIMPLIFY_TECHNIQUES)))
    return names


def _thread_count(value: Any) -> int:
    if value == "auto":
        allowed = getattr(os, "sched_getaffinity", None)
        return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MAX_THREADS)
    if not str(value).isdecimal() or not 1 <= int(value) <= MAX_THREADS:
        raise ValueError(f"give 'auto' or a number from 1 to {MAX_THREADS}, not {value!r}")
    return int(value)


def _megabytes(value: Any) -> float:
    text = str(value).strip().upper().removesuffix("B").removesuffix("I")
    unit = _MEGABYTES_IN.get(text[-1:])
    try:
        megabytes = float(text[:-1]) * unit if unit else float(str(value))
    except ValueError:
        megabytes = 0
    if not megabytes > 0:
        raise ValueError(f"give a positive number of megabytes or a size like 4G, not {value!r}")
    return megabytes


OPTIONS = (
    Option(
        "algorithm",
        str,
        "auto",
        "how to solve; auto is the tuned engine with all it has",
        choices=ALGORITHMS,
    ),
    Option(
        "simplify",
        str,
        None,
        "auto, none, or a comma-separated list of techniques; "
        "the default is auto for the tuned engine and none for all others",
        convert=_techniques,
        metavar="LIST",
    ),
    Option("certify", bool, False, "check the proof or the model before answering"),
    Option(
        "threads",
        int,
        1,
        "search on this many threads; auto is one for each usable core",
        algorithms=("auto", *CLASSIC_ALGORITHMS, "gsat", "walksat", "probsat"),
        reason="it takes no seed, so every thread would do the same",
        convert=_thread_count,
        metavar="N",
    ),
    Option(
        "memory_limit",
        float,
        None,
        "stop without an answer when the process holds more megabytes than this; 4G works too",
        convert=_megabytes,
        metavar="MB",
    ),
)


def adjust(options: dict[str, Any], given: Mapping[str, Any]) -> None:
    if "simplify" not in given:
        options["simplify"] = "auto" if options["algorithm"] == "auto" else ()
