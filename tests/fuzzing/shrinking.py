"""Makes a failing case smaller. A case is plain data: lists, bytes and dicts lose parts."""

from time import monotonic


def shrink(case, still_fails, seconds):
    deadline = monotonic() + seconds
    improved = True
    while improved:
        before = case
        case = _shrink(case, lambda trial: monotonic() < deadline and still_fails(trial))
        improved = case != before
    return case


def _shrink(value, fails):
    if isinstance(value, dict):
        for key in list(value):
            trial = {name: entry for name, entry in value.items() if name != key}
            value = trial if fails(trial) else value
    if isinstance(value, list | bytes):
        value = _drop_runs(value, fails)
    if isinstance(value, list | tuple):
        for at in range(len(value)):

            def replaced(part, whole=value, at=at):
                return type(whole)([*whole[:at], part, *whole[at + 1 :]])

            value = replaced(_shrink(value[at], lambda part, put=replaced: fails(put(part))))
    return value


def _drop_runs(items, fails):
    length = len(items)
    while length:
        at = 0
        while at < len(items):
            trial = items[:at] + items[at + length :]
            if fails(trial):
                items = trial
            else:
                at += length
        length //= 2
    return items
