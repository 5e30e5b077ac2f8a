"""Race the default algorithm on formulas with structure, renamed, flipped and shuffled.

  classics   pigeonhole, Tseitin, clique colouring and the mutilated chessboard
  certified  pigeonhole and Tseitin with --certify
  random     3-SAT at the threshold, 300 to 400 variables
  families   a spread of other cnfgen families
  unseen     cnfgen families on which nothing was tuned

Further arguments go to race.py, such as `--peers kissat,cryptominisat -t 20`.
"""

import argparse
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

_TSEITIN = "tseitin first gnd 200 4"
SUITES = {
    "classics": ["php 40 39", _TSEITIN, "cliquecoloring 15 8 7", "mchess 20 20"],
    "certified": ["php 20 19", _TSEITIN],
    "random": [f"randkcnf 3 {size} {round(4.26 * size)}" for size in range(300, 401, 10)],
    "families": [
        "bphp 17 16",
        "count 14 3",
        "cpls 4 4 4",
        "domset 8 gnd 50 4",
        "ec gnd 41 6",
        "iso gnd 30 4 -e gnd 30 4",
        "kclique 12 gnp 80 0.5",
        "kcolor 9 gnp 60 0.5",
        "matching gnd 61 6",
        "op 40",
        "parity 21",
        "php 14 13 -T xor 2",
        "php 14 13 -T or 2",
        "php 30 29 5",
        "ram 3 5 14",
        "ram 4 4 18",
        "randkxor 4 300 300",
        "rphp 12 24 11",
        "subsetcard 60",
        "tiling torus 11 11",
        "tseitin first gnd 60 3 -T maj 3",
        "vdw 76 3 3 3 3",
        "vdw 178 5 5",
    ],
    "unseen": [
        "kcliquebin 11 gnp 64 0.5",
        "peb pyramid 40 -T xor 3",
        "peb pyramid 40 -T lift 3",
        "pitfall 16 4 12 5 4",
        "pitfall 24 4 16 5 6",
        "ptn 6500",
        "ramlb 10 10 gnp 50 0.5",
        "randkcnf 4 110 1090",
        "randkcnf 5 60 1270",
        "stone 14 pyramid 6",
        "stone 40 pyramid 12 --sparse 6",
        "subgraph -G gnp 40 0.5 -H gnp 16 0.6",
    ],
}


def write_suite(name: str, folder: Path) -> None:
    for seed, recipe in enumerate(SUITES[name], 1):
        path = folder / f"{'-'.join(recipe.replace('-', '').replace('0.', 'p').split())}.cnf"
        command = ["cnfgen", "--quiet", "--seed", str(seed), "--output", str(path)]
        subprocess.run([*command, *recipe.split()], check=True)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=SUITES)
    args, rest = parser.parse_known_args()
    race = [sys.executable, str(Path(__file__).with_name("race.py")), "--shuffle", "all"]
    race += ["--details", "--peers", "kissat"]
    race += ["--config", "certify=on" if args.suite == "certified" else "default"]
    with TemporaryDirectory(prefix="backjump-") as folder:
        write_suite(args.suite, Path(folder))
        return subprocess.run([*race, folder, *rest]).returncode


if __name__ == "__main__":
    sys.exit(main())
