"""The README and the manual say what is so: their code runs, and the site builds."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from backjump.options import TABLE
from docs import run_page

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def run(page, folder):
    command = [sys.executable, run_page.__file__, str(page)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(run_page.blocks(page.read_text(encoding="utf-8")))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_the_code_blocks_run(page, tmp_path):
    done = run(page, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("block", "is_right"),
    [
        ("```pycon\n>>> x\n1\n```", True),
        ("```pycon\n>>> x\n2\n```", False),
        ("- In a list:\n\n    ```python\n    assert x == 2\n    ```", False),
        ("```console\n$ echo 1\n1\n```", True),
        ("```console\n$ echo 1\n2\n```", False),
    ],
)
def test_a_wrong_block_is_caught(block, is_right, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"{run_page.CONSOLE_MARK}\n```python\nx = 1\n```\n\n{block}\n")
    assert (run(page, tmp_path).returncode == 0) == is_right


def test_the_site_builds_with_every_page_and_option(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", str(tmp_path)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    home = (tmp_path / "index.html").read_text(encoding="utf-8")
    menu = set(re.findall(r'<a href="([^"]+)" class="md-nav__link', home))
    assert {p.relative_to(ROOT / "docs").with_suffix(".html").as_posix() for p in PAGES[1:]} <= menu
    options = (tmp_path / "reference/options.html").read_text(encoding="utf-8")
    assert all(f"<td><code>{name}</code>" in options for name in TABLE if not TABLE[name].hidden)
