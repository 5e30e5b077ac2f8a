"""Runs a command under a time limit, and measures its time and memory."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, sleep

LAUNCHER = Path(__file__).with_name("launcher.py")
POLL_SECONDS = 0.05

Stop = Callable[[], bool]


@dataclass(frozen=True)
class Measurement:
    exit_code: int  # minus the signal's number, if one ended the process
    seconds: float
    cpu_seconds: float | None = None
    peak_bytes: int | None = None


def measure(
    command: list[str], time_limit: float, stdout: Path, stderr: Path, stop: Stop
) -> Measurement:
    """Raises `CancelledError`, with the command ended, once `stop` returns true."""
    if not hasattr(os, "fork"):
        return _measure_time_only(command, time_limit, stdout, stderr, stop)
    launch = [sys.executable, "-I", "-S", str(LAUNCHER), str(time_limit), str(stdout), str(stderr)]
    with subprocess.Popen(
        [*launch, shutil.which(command[0]) or command[0], *command[1:]],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # a Ctrl-C must not look like the solver's crash
    ) as launcher:
        report = _await_report(launcher, stop).split()
    if len(report) != 4:
        raise OSError(f"the process that measures {command[0]} ended with {launcher.returncode}")
    return Measurement(int(report[0]), float(report[1]), float(report[2]), int(report[3]))


def _await_report(launcher: subprocess.Popen[bytes], stop: Stop) -> bytes:
    from select import select

    assert launcher.stdout
    while not select([launcher.stdout], [], [], POLL_SECONDS)[0]:
        if stop():
            raise CancelledError
    return launcher.stdout.read()


def _measure_time_only(
    command: list[str], time_limit: float, stdout: Path, stderr: Path, stop: Stop
) -> Measurement:
    """For systems without `fork`."""
    with stdout.open("wb") as output, stderr.open("wb") as errors:
        started = monotonic()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        ) as process:
            while process.poll() is None and monotonic() - started < time_limit:
                if stop():
                    break
                sleep(0.001)
            elapsed = monotonic() - started
            process.kill()
    if stop():
        raise CancelledError
    return Measurement(process.returncode, elapsed)
