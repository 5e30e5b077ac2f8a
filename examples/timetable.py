"""Make a timetable that keeps every rule and causes the least annoyance.

python examples/timetable.py
"""

from itertools import product

from backjump import Model
from backjump.model import any_of, at_most, at_most_one, count, exactly

DAYS = ["Mon", "Tue", "Wed"]
HOURS = [9, 11, 14, 16]
ROOMS = 2
LECTURES = {"algebra": 3, "logic": 3, "compilers": 2, "databases": 2, "graphics": 2, "networks": 2}
NEVER_TOGETHER = {
    "the first year": ["algebra", "logic", "databases"],
    "the second year": ["compilers", "graphics", "networks"],
    "their lecturer": ["logic", "compilers"],
}
DISLIKE = {9: 2, 11: 0, 14: 0, 16: 3}  # for each lecture at that hour
WEDNESDAY_DISLIKE = 4  # for each group that has to come in on Wednesday


def main() -> None:
    model = Model()
    meets = model.array("meets", LECTURES, DAYS, HOURS)
    for course, lectures in LECTURES.items():
        model.add(exactly(meets[course, :, :], lectures), label=f"{course} meets {lectures} times")
        model.add((at_most_one(meets[course, day, :]) for day in DAYS), label="once a day")
    for day, hour in product(DAYS, HOURS):
        model.add(at_most(meets[:, day, hour], ROOMS), label=f"there are {ROOMS} rooms")
        for group, courses in NEVER_TOGETHER.items():
            clash_free = at_most_one(meets[course, day, hour] for course in courses)
            model.add(clash_free, label=f"no clash for {group}")

    annoyance = sum(DISLIKE[hour] * count(meets[:, :, hour]) for hour in HOURS)
    for courses in NEVER_TOGETHER.values():
        comes_in = any_of(meets[course, "Wed", hour] for course in courses for hour in HOURS)
        annoyance += WEDNESDAY_DISLIKE * comes_in

    best = model.minimize(annoyance, time_limit=60)
    if not best:
        raise SystemExit("These rules conflict: " + "; ".join(model.explain().labels))
    print("     ", *(f"{day:21}" for day in DAYS))
    for hour in HOURS:
        cells = (", ".join(c for c in LECTURES if best[meets[c, day, hour]]) for day in DAYS)
        print(f"{hour:2}:00", *(f"{cell or '-':21}" for cell in cells))
    verdict = "the least possible" if best.complete else f"and at least {best.bound} is unavoidable"
    print(f"Annoyance: {best.objective}, {verdict}.")


if __name__ == "__main__":
    main()
