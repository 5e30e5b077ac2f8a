"""Runs a fuzzer's seeds in a child process, so that a crash or a hang is a finding like any other.

A fuzzer is a module with `make_case(seed)`, which returns plain data, and `run(case)`, which
raises if it finds a fault.
"""

import faulthandler
import multiprocessing
import os
import pprint
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import textwrap
import threading
import traceback
from collections import namedtuple
from time import monotonic

from .shrinking import shrink

SECONDS_PER_CASE = 20
BYTES_OF_MEMORY = 4 << 30

_PLACE = r'runtime error: \D*|__pyx_\w+|\w+\.py", line \d+'

Finding = namedtuple("Finding", "seed kind details")
_forks = multiprocessing.get_context("fork")


def findings(fuzzer, seeds, seconds, tally):
    """Yield each failure among `seeds`. `tally.value` counts the cases that have begun."""
    deadline = monotonic() + seconds

    def cases():
        while tally.value < len(seeds) and monotonic() < deadline:
            tally.value += 1
            yield fuzzer.make_case(seeds[tally.value - 1])

    while failure := _supervise(fuzzer, cases(), tally, SECONDS_PER_CASE):
        yield Finding(seeds[tally.value - 1], *failure)


def new_tally():
    return _forks.RawValue("q", 0)


def as_test(fuzzer, finding, seconds):
    """The source of a test that fails in the same way, as short as `seconds` allow."""

    def still_fails(case):
        failure = _supervise(fuzzer, [case], new_tally(), patience=2)
        return failure is not None and failure[0] == finding.kind

    case = shrink(fuzzer.make_case(finding.seed), still_fails, seconds)
    name = fuzzer.__name__.rpartition(".")[2]
    data = textwrap.indent(pprint.pformat(case, width=92, compact=True), " " * 8)
    head = f"from fuzzing import {name}\n\n\ndef test_{name}_seed_{finding.seed}():\n"
    return f"{head}    {name}.run(\n{data}\n    )\n"


def _supervise(fuzzer, cases, tally, patience):
    """None, or the kind and the details of the first failure."""
    receiver, sender = _forks.Pipe(duplex=False)
    log = tempfile.TemporaryFile()  # noqa: SIM115
    child = _forks.Process(target=_work, args=(fuzzer, cases, sender, log))
    child.start()
    sender.close()
    try:
        seen = tally.value
        while not receiver.poll(patience):
            if tally.value == seen:
                return "hang", f"no end within {patience} s"
            seen = tally.value
        return receiver.recv()
    except EOFError:
        child.join()
        log.seek(0)
        return _describe_crash(child.exitcode, log.read().decode(errors="replace"))
    finally:
        child.kill()
        child.join()
        receiver.close()
        log.close()


def _describe_crash(code, log):
    """The kind is the sanitizer's summary, or else the innermost frame that has a name."""
    if shutil.which("addr2line"):
        log = re.sub(r"(\S*/backjump/\S*)\(\+(0x\w+)\).*", _function_name, log)
    log = re.sub(r"(?m)^\S*\(\S*\)\[0x\w+\]\n", "", log)
    place = re.search(r"SUMMARY: .*", log) or re.search(_PLACE, log)
    lines = [line for line in log.splitlines() if "/multiprocessing/" not in line]
    return f"crash {code} {place[0] if place else ''}", "\n".join(lines[:20])


def _function_name(frame):
    found = subprocess.run(["addr2line", "-fCe", *frame.groups()], capture_output=True, text=True)
    return re.split(r"[(\n]", found.stdout)[0]


def _work(fuzzer, cases, sender, log):
    os.dup2(log.fileno(), 2)
    faulthandler.enable(2)
    if not re.search("lib[at]san", os.environ.get("LD_PRELOAD", "")):  # they reserve terabytes
        resource.setrlimit(resource.RLIMIT_AS, (BYTES_OF_MEMORY, BYTES_OF_MEMORY))
    lost = []  # errors that could not be raised, such as most of the kernel's failed assertions
    sys.unraisablehook = lambda report: lost.append(f"{report.exc_value!r} in {report.object}")
    threading.excepthook = lambda report: lost.append(f"{report.exc_value!r} in a thread")
    failure = None
    try:
        for case in cases:
            fuzzer.run(case)
            if lost:
                break
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        kind = f"{type(error).__name__} at {os.path.basename(place.filename)}:{place.lineno}"
        failure = kind, "".join(traceback.format_exception(error, limit=-3))
    sender.send((re.sub(r" at 0x\w+", "", lost[0]), "it could not be raised") if lost else failure)
