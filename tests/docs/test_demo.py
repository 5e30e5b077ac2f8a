"""The tour of `make demo`."""

import re
import subprocess
import sys
from pathlib import Path


def test_the_tour_runs_and_leaves_nothing_behind(tmp_path):
    tour = Path(__file__).parents[2] / "tools/demo.py"
    output = subprocess.check_output([sys.executable, str(tour)], cwd=tmp_path, text=True)
    assert re.findall(r"^s (\w+)", output, re.M) == ["SATISFIABLE", "UNSATISFIABLE", "VERIFIED"]
    product, p, q = map(int, re.search(r"(\d+) = (\d+) x (\d+)", output.replace(",", "")).groups())
    assert product == p * q > max(p, q)
    assert not list(tmp_path.iterdir())
