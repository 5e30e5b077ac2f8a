"""Other programs, and waiting for them."""

import shutil
import sysconfig
import time
from pathlib import Path

_WHEEL_PROGRAMS = Path(sysconfig.get_path("platlib"), "sage_wheels", "bin")
KISSAT = shutil.which("kissat") or shutil.which("kissat", path=_WHEEL_PROGRAMS)


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
