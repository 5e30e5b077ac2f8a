"""Choose package versions, or say in a few lines why there are none.

python examples/dependencies.py
"""

from backjump import Model
from backjump.model import any_of, at_most_one, count

# For each package and version, the versions of other packages that it accepts.
INDEX: dict[str, dict[int, dict[str, list[int]]]] = {
    "web": {1: {"http": [1]}, 2: {"http": [2, 3], "json": [2]}, 3: {"http": [3], "json": [2]}},
    "http": {1: {"tls": [1]}, 2: {"tls": [2]}, 3: {"tls": [3]}},
    "mail": {1: {"tls": [1]}, 2: {"tls": [1, 2]}},
    "json": {1: {}, 2: {}},
    "tls": {1: {}, 2: {}, 3: {}},
}


def spell(package: str, versions: list[int]) -> str:
    return f"{package} {' or '.join(map(str, versions))}"


def resolve(wanted: dict[str, list[int]]) -> None:
    model = Model()
    pick = {package: model.array(package, versions) for package, versions in INDEX.items()}
    for package, versions in wanted.items():
        chosen = any_of(pick[package][version] for version in versions)
        model.add(chosen, label=f"you want {spell(package, versions)}")
    for package, releases in INDEX.items():
        model.add(at_most_one(pick[package]), label=f"only one {package} can be installed")
        for release, needs in releases.items():
            for other, versions in needs.items():
                model.add(
                    pick[package][release].implies(any_of(pick[other][v] for v in versions)),
                    label=f"{package} {release} needs {spell(other, versions)}",
                )

    # Each package costs 1, and 1 more for each release that it is behind.
    cost = sum(count(pick[p], [1 + max(INDEX[p]) - v for v in INDEX[p]]) for p in INDEX)
    print("Wanted:", ", ".join(spell(*item) for item in wanted.items()))
    if best := model.minimize(cost):
        print("  Install", ", ".join(f"{p} {v}" for p in INDEX for v in best.chosen(pick[p])))
    else:
        print("  Impossible, because", *model.explain().labels, sep="\n    ")


if __name__ == "__main__":
    resolve({"web": [1, 2, 3], "mail": [1, 2]})
    resolve({"web": [3], "mail": [1, 2]})
