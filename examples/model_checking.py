"""Bounded model checking: find the shortest run that breaks a lock.

    python examples/model_checking.py

Two processes share a lock. Each waits until it is free, and takes it a step later, so both can get
in. The model grows by one step at a time, and the solver keeps what it has learned.
"""

from backjump import Model
from backjump.model import Array, Expr, exactly_one, if_then_else

PROCESSES = ["A", "B"]
PLACES = ["idle", "waiting", "taking", "inside"]


def new_state(model: Model, time: int) -> Array:
    at = model.array(f"at{time}", PROCESSES, PLACES)
    model.add(exactly_one(at[process, :]) for process in PROCESSES)
    return at


def add_step(model: Model, now: Array, then: Array, a_runs: Expr, atomic: bool) -> None:
    """One process moves on, if it can. An atomic lock is held from the moment it is seen free."""
    for process, other, runs in (("A", "B", a_runs), ("B", "A", ~a_runs)):
        locked = now[other, "inside"] | (now[other, "taking"] & atomic)
        moves = runs & ~(now[process, "waiting"] & locked)
        for index, place in enumerate(PLACES):
            came_from, stayed_at = now[process, PLACES[index - 1]], now[process, place]
            model.add(then[process, place] == if_then_else(moves, came_from, stayed_at))


def check(atomic: bool, depth: int = 20) -> None:
    model = Model()
    states = [new_state(model, 0)]
    model.add(states[0][:, "idle"])
    for time in range(1, depth + 1):
        states.append(new_state(model, time))
        add_step(model, states[-2], states[-1], model.var(f"A runs at {time}"), atomic)
        if answer := model.solve(assumptions=states[-1][:, "inside"]):
            print(f"  Both are inside after {time} steps:")
            for state in states:
                print("   ", *(f"{who}: {place:8}" for who, place in answer.chosen(state)))
            return
    print(f"  No run of up to {depth} steps lets both in.")


if __name__ == "__main__":
    print("Test, then set:")
    check(atomic=False)
    print("Atomic test-and-set:")
    check(atomic=True)
