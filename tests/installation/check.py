"""Installs backjump from a wheel, an sdist and a git URL, and solves a file with each.

    python tests/installation/check.py [wheel] [sdist] [git]

It takes the last commit, and works in fresh environments outside the checkout. Each way compiles
the kernel anew, so this is no part of the quick tests.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

REPOSITORY = Path(__file__).resolve().parents[2]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(folder, *command, exit_code=0):
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode != exit_code:
        raise SystemExit(f"{done.stdout}{done.stderr}{command} exited with {done.returncode}")
    return done.stdout


def new_environment(folder):
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def requirement(way, folder):
    if way == "git":
        return f"git+{REPOSITORY.as_uri()}"
    python = new_environment(folder / "builder") / "python"
    run(folder, "git", "clone", "-q", REPOSITORY, "source")
    run(folder, python, "-m", "pip", "install", "-q", "build")
    run(folder, python, "-m", "build", f"--{way}", "--outdir", "dist", "source")
    (distribution,) = (folder / "dist").iterdir()
    return distribution


def check(way, folder):
    scripts = new_environment(folder / "user")
    run(folder, scripts / "python", "-m", "pip", "install", "-q", requirement(way, folder))
    (folder / "sat.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
    answer = run(folder, scripts / "backjump", "-q", "sat.cnf", exit_code=10)
    assert answer == "s SATISFIABLE\nv -1 2 0\n", answer
    run(folder, scripts / "backjump", "generate", "random", "--help")
    program = (
        "from backjump import *; import backjump, os\n"
        "assert os.path.exists(os.path.join(backjump.__path__[0], 'py.typed'))\n"
        "assert not solve(generate.pigeonhole(4), certify=True)"
    )
    run(folder, scripts / "python", "-c", program)
    print(f"{way}: installed, and solved a file", flush=True)


if __name__ == "__main__":
    for way in sys.argv[1:] or ("wheel", "sdist", "git"):
        with TemporaryDirectory() as scratch:
            check(way, Path(scratch))
