"""A script that runs one command and prints what it cost.

    python -I -S launcher.py SECONDS STDOUT STDERR PROGRAM ARGUMENT...

A child's peak memory starts from that of the process it was forked from, so commands are forked
from this bare interpreter and not from the runner, which holds formulas. The command and all its
children are killed at the limit, and when standard input closes: they never outlive the runner.
"""

import _thread
import os
import select
import signal
import sys
import time

CANNOT_RUN = 127  # as in the shell


def become(command: list[str], stdout: str, stderr: str) -> None:
    try:
        os.setpgid(0, 0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(os.open(stdout, os.O_WRONLY | os.O_CREAT), 1)
        os.dup2(os.open(stderr, os.O_WRONLY | os.O_CREAT), 2)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(command[0], command)
    except OSError as error:
        os.write(2, os.fsencode(f"cannot run {command[0]}: {error.strerror}\n"))
    finally:
        os._exit(CANNOT_RUN)


def kill_group(leader: int) -> None:
    try:  # noqa: SIM105  (contextlib would add to the memory that the command inherits)
        os.killpg(leader, signal.SIGKILL)
    except OSError:
        pass


def guard(child: int, seconds: float) -> None:
    select.select([0], [], [], seconds)
    os.kill(child, signal.SIGKILL)  # it may not lead its group yet
    kill_group(child)


def main(seconds: str, stdout: str, stderr: str, *command: str) -> None:
    started = time.monotonic()
    child = os.fork()
    if child == 0:
        become(list(command), stdout, stderr)
    _thread.start_new_thread(guard, (child, float(seconds)))
    _, status, usage = os.wait4(child, 0)
    elapsed = time.monotonic() - started
    kill_group(child)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(os.waitstatus_to_exitcode(status), elapsed, usage.ru_utime + usage.ru_stime, peak_bytes)


if __name__ == "__main__":
    main(*sys.argv[1:])
