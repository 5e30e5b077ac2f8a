"""Writes proofs, and judges LRAT as strictly and as plainly as its definition does."""


def varint(number):
    code, groups = 2 * abs(number) + (number < 0), bytearray()
    while code > 127:
        groups.append(code & 127 | 128)
        code >>= 7
    return bytes([*groups, code])


def drat_bytes(steps, binary):
    """`steps` are pairs of "a" or "d", and a clause."""
    if binary:
        return b"".join(b"".join([kind.encode(), *map(varint, [*c, 0])]) for kind, c in steps)
    lines = (" ".join(map(str, [*"d"[: kind == "d"], *clause, "0\n"])) for kind, clause in steps)
    return "".join(lines).encode()


def lrat_steps(text):
    """Each step as its id, its clause or None for a deletion, and its ids."""
    steps = []
    for identifier, *words in map(str.split, text.decode().splitlines()):
        numbers = [int(word) for word in words if word != "d"]
        split = -1 if words[0] == "d" else numbers.index(0)
        clause = None if split < 0 else numbers[:split]
        steps.append((int(identifier), clause, numbers[split + 1 : -1]))
    return steps


def lrat_bytes(steps, binary):
    pieces = []
    for identifier, clause, ids in steps:
        numbers = [*ids, 0] if clause is None else [identifier, *clause, 0, *ids, 0]
        if binary:
            pieces += [b"d" if clause is None else b"a", *map(varint, numbers)]
        else:
            lead = [identifier, "d"] if clause is None else []
            pieces.append(" ".join(map(str, lead + numbers)).encode() + b"\n")
    return b"".join(pieces)


def assert_strict_lrat(clauses, steps):
    """Each hint is a new unit or the final conflict, and RAT names every candidate in order."""
    live = dict(enumerate(map(set, clauses), 1))
    for identifier, clause, ids in steps:
        if clause is None:
            for deleted in ids:
                del live[deleted]
            continue
        assert identifier > max(live)
        groups = [[]]
        for hint in ids:
            groups.append([-hint]) if hint < 0 else groups[-1].append(hint)
        false = set(clause)
        if not _reaches_conflict(live, false, groups[0]):
            pivot = clause[0]
            assert [group[0] for group in groups[1:]] == [n for n in live if -pivot in live[n]]
            for candidate, *hints in groups[1:]:
                others = live[candidate] - {-pivot}
                satisfied = any(-lit in false for lit in others)
                assert satisfied or _reaches_conflict(live, false | others, hints)
        live[identifier] = set(clause)
    assert steps[-1][1] == []


def _reaches_conflict(live, false, hints):
    for position, hint in enumerate(hints, 1):
        if live[hint] <= false:
            assert position == len(hints)
            return True
        (unit,) = live[hint] - false
        assert -unit not in false
        false.add(-unit)
    return False
