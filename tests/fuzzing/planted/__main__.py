"""Builds a copy of the solver with the faults in it, and fuzzes it with one switched on at a time.

The copy has the kernel's assertions, but no sanitizer. The fuzzer gets no hint: it starts from its
first seed, with its usual options.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from .faults import FAULTS

SECONDS = 60
ROOT = Path(__file__).parents[3]
COPY = ROOT / "build" / "planted"
_SWITCH = """
import os
cdef int planted_fault = int(os.environ["PLANTED_FAULT"])
"""


def planted_sources():
    """The text of each file that differs. Fault n is on while `planted_fault` is n."""
    package = ROOT / "src" / "backjump"
    outline = (package / "_kernel.pyx").read_text()
    sources = {"_kernel.pyx": outline.replace("\ninclude ", f"{_SWITCH}include ", 1)}
    for number, fault in enumerate(FAULTS, 1):
        name = f"kernel/{fault.file}"
        text = sources.get(name) or (package / name).read_text()
        if text.count(fault.right) != 1:
            raise SystemExit(f"{name} has changed: find a new place for {fault.name!r}")
        switched = fault.wrong.replace("FAULT", f"(planted_fault == {number})")
        sources[name] = text.replace(fault.right, switched)
    return sources


def build():
    """Only the tuned engine's extension is compiled anew; the others are copied."""
    sources = planted_sources()
    shutil.rmtree(COPY, ignore_errors=True)
    shutil.copytree(ROOT / "src", COPY / "src", ignore=shutil.ignore_patterns("*.pyx", "_kernel.*"))
    for name in ("setup.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, COPY)
    for name, text in sources.items():
        (COPY / "src" / "backjump" / name).write_text(text)
    command = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    settings = {"BACKJUMP_CHECKED": "1", "BACKJUMP_CXXFLAGS": "-O0"}
    subprocess.run(command, cwd=COPY, env={**os.environ, **settings}, check=True)


def fuzz(number, *flags):
    """What the fuzzer says of its first finding, or None."""
    path = os.pathsep.join([str(COPY / "src"), str(ROOT / "tests")])
    run = subprocess.run(
        [sys.executable, "-m", "fuzzing", "api", "--shrink=0", *flags],
        env={**os.environ, "PYTHONPATH": path, "PLANTED_FAULT": str(number)},
        capture_output=True,
        text=True,
    )
    finding = re.search(r"^seed (\d+), after (\S+) s: (.*)", run.stdout, re.MULTILINE)
    if run.returncode and not finding:
        raise SystemExit(run.stderr)
    return finding and (int(finding[1]), float(finding[2]), finding[3])


def main():
    build()
    findings = []
    for number, fault in enumerate(FAULTS, 1):
        findings.append(finding := fuzz(number, f"--seconds={SECONDS}"))
        outcome = "seed {}, {} s: {}".format(*finding) if finding else "MISSED"
        print(f"{fault.name:<52}{outcome}", flush=True)
    seeds = 1 + max((finding[0] for finding in findings if finding), default=0)
    if innocent := fuzz(0, f"--count={seeds}"):
        raise SystemExit(f"seed {innocent[0]} fails without any fault, so this shows nothing")
    print(f"without a fault, all {seeds} seeds pass")
    return 0 if all(finding and finding[1] <= SECONDS for finding in findings) else 1


if __name__ == "__main__":
    sys.exit(main())
