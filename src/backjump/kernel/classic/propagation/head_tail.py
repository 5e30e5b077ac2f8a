"""Head and tail: two pointers move inward from the ends of a clause, past its false literals.

When one would meet the other, the clause is unit. Only an assignment that makes a head or a tail
false visits the clause, but undoing it must move the pointer back.

Invariant: a clause's `first` and `second` words are the positions of its head and its tail, and
the literals outside them are false.

Follows Zhang and Stickel, "An Efficient Algorithm for Unit Propagation", AI-MATH 1996.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.intrinsics import Struct as Move
    from ...core.literals import Done, Lit, negate
    from ..clauses import GARBAGE, NO_CLAUSE, Clause, Lits
    from .base import Propagation

if cython.compiled:
    # A pointer left `position` while the literal at trail position `time` was propagated.
    Move = cython.struct(clause=Clause, position=cython.uint, time=cython.uint)


@cython.final
@cython.cclass
class HeadTail(Propagation):
    # By literal, the clauses whose pointer starts there and those whose pointer has moved there.
    # A clause stays listed when its pointer moves on, ready for its return.
    residents: vector[vector[Clause]]
    visitors: vector[vector[Clause]]
    moves: vector[Move]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.residents.resize(2 * variables)
        self.visitors.resize(2 * variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def attach(self, clause: Clause) -> Done:
        literals: Lits = self.clauses.literals(clause)
        last: cython.uint = self.clauses.size(clause) - 1
        if self.trail.is_false(literals[last]):
            literals[1], literals[last] = literals[last], literals[1]
        self.clauses.header(clause).first = 0
        self.clauses.header(clause).second = last
        self.residents[literals[0]].push_back(clause)
        self.residents[literals[last]].push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, end: cython.uint) -> Clause:
        clause: Clause
        while self.trail.propagated < min(end, self.trail.size):
            false_lit: Lit = negate(self.trail.literals[self.trail.propagated])
            self.trail.propagated += 1
            for clause in self.residents[false_lit]:
                if not self._move_inward(clause, false_lit):
                    return clause
            for clause in self.visitors[false_lit]:
                if not self._move_inward(clause, false_lit):
                    return clause
        return NO_CLAUSE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _move_inward(self, clause: Clause, false_lit: Lit) -> cython.bint:
        """Move the pointer that rests on `false_lit`. False if the clause is false."""
        if self.clauses.kind(clause) == GARBAGE:
            return True
        self.workspace.ticks += 1
        header = self.clauses.header(clause)
        literals: Lits = self.clauses.literals(clause)
        is_head: cython.bint = literals[header.first] == false_lit
        start: cython.uint = header.first if is_head else header.second
        other: cython.uint = header.second if is_head else header.first
        position: cython.uint = start
        while position != other and self.trail.is_false(literals[position]):
            position = position + 1 if is_head else position - 1
        if position == other:
            if self.trail.is_free(literals[other]):
                self.trail.assign(literals[other], clause)
            return self.trail.is_true(literals[other])
        header.first, header.second = min(position, other), max(position, other)
        self.visitors[literals[position]].push_back(clause)
        self.moves.push_back(Move(clause, start, self.trail.propagated - 1))
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, start: cython.uint) -> cython.void:
        while not self.moves.empty() and self.moves.back().time >= start:
            move: Move = self.moves.back()
            self.moves.pop_back()
            header = self.clauses.header(move.clause)
            literals: Lits = self.clauses.literals(move.clause)
            if move.position < header.first:
                self.visitors[literals[header.first]].pop_back()
                header.first = move.position
            else:
                self.visitors[literals[header.second]].pop_back()
                header.second = move.position

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        for lit in range(self.residents.size()):
            self.clauses.follow(cython.address(self.residents[lit]))
            self.clauses.follow(cython.address(self.visitors[lit]))
        kept: cython.size_t = 0
        for index in range(self.moves.size()):
            self.moves[kept] = self.moves[index]
            self.moves[kept].clause = self.clauses.moved(self.moves[kept].clause)
            kept += self.moves[kept].clause != NO_CLAUSE
        self.moves.resize(kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def marks(self, clause: Clause) -> cython.ulonglong:
        """The names of the head and the tail."""
        literals: Lits = self.clauses.literals(clause)
        return self.pair_of(
            self.workspace.numbering.name(literals[self.clauses.header(clause).first]),
            self.workspace.numbering.name(literals[self.clauses.header(clause).second]),
        )
