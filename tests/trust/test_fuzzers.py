"""A quick share of each fuzzer, and the machinery that reports what they find."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the fuzzers run on Linux")


def fuzz(name, count):
    path = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    run = subprocess.run(
        [sys.executable, "-m", "fuzzing", name, "--count", str(count), "--shrink", "5"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(path)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0 and f"{count} cases" in run.stdout, run.stdout + run.stderr


@pytest.mark.parametrize(("name", "count"), [("api", 5000), ("parsers", 20000), ("proofs", 4000)])
def test_the_fuzzer_finds_nothing(name, count):
    fuzz(name, count)


@pytest.mark.skipif(
    "LD_PRELOAD" in os.environ or not shutil.which("c++"),
    reason="needs a compiler, and an allocator that no sanitizer has replaced",
)
def test_a_failed_allocation_never_gives_a_wrong_answer():
    fuzz("allocations", 1500)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    ("fault", "kind"), [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: os._exit(3), "crash")]
)
def test_a_failure_is_found_and_shrunk_to_a_short_test(fault, kind):
    from fuzzing import campaign

    fuzzer = SimpleNamespace(
        __name__="toy",
        make_case=lambda seed: ({"a": 1, "b": 2}, [[1, 2], [3, seed, 4], [5]]),
        run=lambda case: "b" in case[0] and any(7 in part for part in case[1]) and fault(),
    )
    tally = campaign.new_tally()
    (finding,) = campaign.findings(fuzzer, range(10), 60, tally)
    assert (finding.seed, tally.value) == (7, 10) and finding.kind.startswith(kind)
    assert "({'b': 2}, [[7]])" in campaign.as_test(fuzzer, finding, 60)
