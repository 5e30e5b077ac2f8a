"""Taking in clauses: the user's, and those that come back from the reconstruction stack."""

import cython

if not cython.compiled:
    from ..core.literals import Done
    from .arena import Lits
    from .clauses import drop_redundant_literals, store_clause
    from .proof import prove, refute
    from .state import Search
    from .trail import backtrack, fix
    from .variables import import_literal, outer_of_name


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_packed(
    s: Search, named: cython.pointer[cython.int], count: cython.size_t, redundant: cython.bint
) -> Done:
    """Add zero-terminated clauses in the user's numbering."""
    if count:
        backtrack(s, 0)
    s.clause.clear()
    for index in range(count):
        if s.refuted:
            break
        if named[index]:
            s.clause.push_back(import_literal(s, outer_of_name(s, named[index])))
        else:
            add_input_clause(s, redundant)
            s.clause.clear()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def add_input_clause(s: Search, redundant: cython.bint) -> Done:
    """At level 0, add `s.clause`, which the proof has, less its repeated and false literals."""
    given: cython.size_t = s.clause.size()
    if not drop_redundant_literals(s):
        return 0
    lits: Lits = s.clause.data()
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    if size == 0:
        return refute(s)
    if size == 1:
        return fix(s, lits[0])
    if size < given:
        prove(s, lits, size)
    store_clause(s, lits, size, redundant, min(size - 1, 2))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def restore_clauses(s: Search) -> Done:
    """Bring back each entry with a tainted witness. Its clauses may taint later entries."""
    backtrack(s, 0)
    stack: cython.pointer[cython.uint] = s.stack.words.data()
    for entry in range(s.stack.starts.size()):
        if s.stack.is_tainted(entry, s.outer_flags.data()):
            _restore_entry(s, stack + s.stack.starts[entry], stack + s.stack.end_of(entry))
        else:
            s.stack.keep(entry)
    s.stack.drop_others(s.outer_flags.data(), s.outer_flags.size())
    s.tainted = False


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _restore_entry(
    s: Search, cursor: cython.pointer[cython.uint], end: cython.pointer[cython.uint]
) -> Done:
    cursor += cursor[0] + 1
    while cursor != end and not s.refuted:
        s.clause.clear()
        for index in range(1, cursor[0] + 1):
            s.clause.push_back(import_literal(s, cursor[index]))
        add_input_clause(s, False)
        s.counters.restored_clauses += 1
        cursor += cursor[0] + 1
