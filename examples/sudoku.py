"""Solve a Sudoku, and show that its solution is the only one.

    python examples/sudoku.py [PUZZLE]

A puzzle is 81 characters, row by row, with a dot for each empty cell.
"""

import sys
from itertools import islice, product

from backjump import Model
from backjump.model import exactly_one

PUZZLE = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."
DIGITS = "123456789"


def solutions(puzzle: str, most: int) -> list[str]:
    """Up to `most` completed grids, each as 81 digits."""
    model = Model()
    cell = model.array("cell", 9, 9, DIGITS)  # cell[row, column, digit]
    for row, column in product(range(9), repeat=2):
        model.add(exactly_one(cell[row, column, :]))
        if (given := puzzle[9 * row + column]) in DIGITS:
            model.add(cell[row, column, given])
    for index, digit in product(range(9), DIGITS):
        top, left = 3 * (index // 3), 3 * (index % 3)
        model.add(exactly_one(cell[index, :, digit]))
        model.add(exactly_one(cell[:, index, digit]))
        model.add(exactly_one(cell[top : top + 3, left : left + 3, digit]))
    return [
        "".join(digit for _, _, digit in answer.chosen(cell))
        for answer in islice(model.solutions(), most)
    ]


def rows(grid: str) -> list[str]:
    return [" ".join(grid[start : start + 9]) for start in range(0, 81, 9)]


def main(puzzle: str = PUZZLE) -> None:
    if len(puzzle) != 81:
        sys.exit(f"a puzzle has 81 cells, not {len(puzzle)}")
    grids = solutions(puzzle, most=2)
    if not grids:
        sys.exit("This puzzle has no solution.")
    for before, after in zip(rows(puzzle), rows(grids[0]), strict=True):
        print(f"{before}    {after}")
    print("The solution is unique." if len(grids) == 1 else "There are other solutions too.")


if __name__ == "__main__":
    main(*sys.argv[1:2])
