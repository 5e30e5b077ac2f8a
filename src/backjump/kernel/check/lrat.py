"""Checks LRAT as it streams by, in memory that follows the live clauses.

Follows Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, "Efficient Certified RAT
Verification", CADE 2017.
"""

import cython
from cython.cimports.libcpp.algorithm import binary_search, sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, Ref, Text, integers_of, prefetch, reject
    from .drat import DratChecker
    from .live_clauses import FIRST_LIVE, STRIDE, LiveClauses
    from .steps import StepReader
    from .tables import Alphabet


@cython.final
@cython.cclass
class LratChecker:
    """Call `add_clauses`, `feed`, then `end_proof`. Each may raise `Rejection`, which is final."""

    alphabet: Alphabet
    reader: StepReader
    live: LiveClauses
    follower: DratChecker
    followed: cython.bint
    latest: Number  # the latest id
    concluded: cython.bint
    open: vector[cython.schar]  # by code: -1 unless it is false, as the padding code 0 is
    falsified: vector[Code]  # with room for all codes, and one more
    depth: cython.size_t  # of `falsified`
    hinted: vector[Ref]  # the clause of each hint of this step
    at: cython.size_t  # the next hint
    covered: vector[Ref]  # the RAT candidates that this step has named
    lemmas: Number
    rat_lemmas: Number
    absent_deletions: Number

    def __init__(self, binary: bool, follower: "DratChecker | None" = None) -> None:
        """`follower` gets every step without its hints, so that it can trim the proof."""
        if follower is None:
            self.alphabet = Alphabet()
        else:
            self.follower = follower
            self.followed = True
            self.alphabet = self.follower.alphabet
        self.reader = StepReader(self.alphabet, binary, True)
        self.live = LiveClauses()
        self.open.push_back(0)

    def add_clauses(self, packed: bytes) -> None:
        literals: cython.p_int = integers_of(packed)
        end: Number = len(packed) // 4
        at: Number = 0
        with cython.nogil:
            while at < end:
                at = self.alphabet.take_packed(literals, at, end)
                self._add(self.latest + 1)

    def feed(self, piece: bytes) -> None:
        self.reader.supply(piece)
        with cython.nogil:
            while self.reader.advance():
                if self.reader.deletion:
                    self._delete()
                else:
                    self._check_lemma()
                    self._add(self.reader.identifier)
                    if self.followed:
                        self.follower.add_lemma(self.reader.number)

    def end_proof(self) -> None:
        if not self.reader.binary:
            self.feed(b"\n")
        self.reader.expect_end(self.concluded)

    def statistics(self) -> dict[str, int]:
        return {
            "steps": self.reader.number,
            "lemmas": self.lemmas,
            "checked_lemmas": self.lemmas,
            "rat_lemmas": self.rat_lemmas,
            "absent_deletions": self.absent_deletions,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _add(self, identifier: Number) -> Fallible:
        self.latest = identifier
        self.concluded |= self.alphabet.clause.empty()
        self.live.add(identifier, self.alphabet)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _delete(self) -> Fallible:
        for at in range(self.reader.hints.size()):
            if self.reader.hints[at] < 0:
                self._reject(b"a deletion names the negative id {}", self.reader.hints[at])
            clause: Ref = self.live.remove(self.reader.hints[at])
            if not clause:
                self.absent_deletions += 1
            elif self.followed:
                self._pass_deletion_on(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _pass_deletion_on(self, clause: Ref) -> Fallible:
        self.alphabet.begin_clause()
        for at in range(self.live.size(clause)):
            self.alphabet.extend_clause(self.alphabet.literal(self.live.codes(clause)[at]))
        self.follower.history.delete()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _check_lemma(self) -> Fallible:
        self.lemmas += 1
        if self.reader.identifier <= self.latest:
            self._reject(b"its id must be above {}, the latest one", self.latest)
        self._find_hints()
        if self.alphabet.tautology:
            return 0
        self.open.resize(self.alphabet.codes(), -1)
        self.falsified.resize(self.alphabet.codes() + 1)
        for at in range(self.alphabet.clause.size()):
            self._falsify(self.alphabet.clause[at])
        if not self._follow_hints():
            if self.alphabet.clause.empty():
                self._reject(b"the hints of the empty clause reach no conflict", 0)
            self._check_resolvents(self.alphabet.clause[0] ^ 1)
        self._undo(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_hints(self) -> Fallible:
        """Look all hints up first, so that their cache misses overlap."""
        self.at = 0
        self.hinted.resize(self.reader.hints.size())
        for at in range(self.hinted.size()):
            identifier: Number = abs(self.reader.hints[at])
            clause: Ref = self.live.table.get(identifier)
            if not clause:
                self._reject(b"hint {} names no live clause", identifier)
            prefetch(self.live.codes(clause))
            self.hinted[at] = clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _follow_hints(self) -> cython.bint:
        """Propagate up to the next RAT group, and tell whether that reaches a conflict."""
        is_open: cython.pointer[cython.schar] = self.open.data()
        hints: cython.pointer[Number] = self.reader.hints.data()
        end: cython.size_t = self.hinted.size()
        at: cython.size_t = self.at
        count: cython.int = 1
        while at < end and hints[at] > 0:
            codes: cython.p_uint = self.live.codes(self.hinted[at])
            last: cython.p_uint = codes + self.live.size(self.hinted[at])
            count = 0
            unit: Code = 0
            while codes < last:
                for lane in range(STRIDE):
                    mask: cython.int = is_open[codes[lane]]
                    count -= mask
                    unit |= codes[lane] & mask
                codes += STRIDE
            if count != 1:
                break
            self._falsify(unit ^ 1)
            at += 1
        if count > 1:
            self._reject(b"hint {} is neither unit nor false", hints[at])
        self.at = at
        return not count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _check_resolvents(self, negated_pivot: Code) -> Fallible:
        self.rat_lemmas += 1
        self.covered.clear()
        shared: cython.size_t = self.depth
        while self.at < self.hinted.size():
            identifier: Number = -self.reader.hints[self.at]
            candidate: Ref = self.hinted[self.at]
            if not self.live.holds(candidate, negated_pivot):
                self._reject(b"RAT candidate {} lacks the negated pivot", identifier)
            self.covered.push_back(candidate)
            self.at += 1
            if not (self._assume_false(candidate, negated_pivot) or self._follow_hints()):
                self._reject(b"the hints for RAT candidate {} reach no conflict", identifier)
            self._undo(shared)
            while self.at < self.hinted.size() and self.reader.hints[self.at] > 0:
                self.at += 1
        self._check_coverage(negated_pivot)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _check_coverage(self, negated_pivot: Code) -> Fallible:
        """Each clause with the negated pivot needs a group, unless its resolvent is true."""
        sort(self.covered.begin(), self.covered.end())
        distinct: cython.size_t = 0
        at: cython.size_t
        for at in range(self.covered.size()):
            distinct += at == 0 or self.covered[at] != self.covered[at - 1]
        if distinct == self.live.count_holding(negated_pivot):
            return 0
        shared: cython.size_t = self.depth
        clause: Ref = FIRST_LIVE
        while clause < self.live.words.size():
            if (
                self.live.holds(clause, negated_pivot)
                and self.live.is_live(clause)
                and not binary_search(self.covered.begin(), self.covered.end(), clause)
                and not self._assume_false(clause, negated_pivot)
            ):
                self._reject(
                    b"its hints reach no conflict, and none covers the RAT candidate {}",
                    self.live.identifier(clause),
                )
            self._undo(shared)
            clause = self.live.after(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assume_false(self, clause: Ref, skipped: Code) -> cython.bint:
        """Make the other literals false, and tell whether one of them is true."""
        for at in range(self.live.size(clause)):
            code: Code = self.live.codes(clause)[at]
            if code != skipped:
                if not self.open[code ^ 1]:
                    return True
                self._falsify(code)
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _falsify(self, code: Code) -> cython.void:
        self.falsified[self.depth] = code
        self.depth -= self.open[code]
        self.open[code] = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _undo(self, kept: cython.size_t) -> cython.void:
        is_open: cython.pointer[cython.schar] = self.open.data()
        falsified: cython.p_uint = self.falsified.data()
        for at in range(kept, self.depth):
            is_open[falsified[at]] = -1
        self.depth = kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reject(self, reason: Text, detail: Number) -> Fallible:
        return reject(self.reader.number, reason, detail)
