"""Colour a graph with as few colours as possible, and draw it.

    python examples/colouring.py [PICTURE.svg]

The graph is Grötzsch's. It has no triangle, and yet needs four colours.
"""

import math
import sys
from pathlib import Path

from backjump import Model
from backjump.model import exactly_one

PALETTE = ["#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#f0e442", "#0072b2"]
NODES = range(11)  # an outer ring of five, an inner ring of five, and the centre
EDGES = [
    edge
    for i in range(5)
    for edge in ((i, (i + 1) % 5), (i + 5, (i + 1) % 5), (i + 5, (i - 1) % 5), (i + 5, 10))
]


def fewest_colours() -> dict[int, str]:
    model = Model()
    paint = model.array("paint", NODES, PALETTE)
    used = model.array("used", PALETTE)
    model.add(exactly_one(paint[node, :]) for node in NODES)
    for colour in PALETTE:
        model.add(~paint[a, colour] | ~paint[b, colour] for a, b in EDGES)
        model.add(var.implies(used[colour]) for var in paint[:, colour])
    return dict(model.minimize(sum(used)).chosen(paint))


def position(node: int) -> tuple[int, int]:
    radius, angle = (170, 85, 0)[node // 5], 2 * math.pi * node / 5
    return round(200 + radius * math.sin(angle)), round(205 - radius * math.cos(angle))


def picture(colours: dict[int, str]) -> str:
    shapes = ['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 380" width="400">']
    for a, b in EDGES:
        (x1, y1), (x2, y2) = position(a), position(b)
        shapes.append(f'<path d="M{x1} {y1}L{x2} {y2}" stroke="#888" stroke-width="2"/>')
    for node, colour in colours.items():
        x, y = position(node)
        shapes.append(f'<circle cx="{x}" cy="{y}" r="16" fill="{colour}" stroke="#333"/>')
    return "\n".join([*shapes, "</svg>\n"])


def main(path: str = "colouring.svg") -> None:
    colours = fewest_colours()
    Path(path).write_text(picture(colours), encoding="utf-8")
    print(f"{len(set(colours.values()))} colours are needed, and suffice. Drawn in {path}.")


if __name__ == "__main__":
    main(*sys.argv[1:2])
