"""Recovers XOR constraints from clauses.

An XOR over k variables is the 2^(k-1) clauses of one sign parity, some of which may be subsumed
by shorter ones. Clauses on the same few variables are also read as a truth table. If that is an
XOR of functions on disjoint variables, such as x ^ y ^ (a | b), each function becomes a *term*:
a column of its own, shared by all constraints that use the same function.

A row says that the XOR of its columns equals its parity. Columns are the variables, then terms.
"""

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.bits import count_bits
    from ...core.literals import Count, Done, is_negative, positive, variable_of
    from ...core.random import mix_bits
    from ..clauses import Clauses
    from ..containers import (
        NONE,
        Lists,
        copy_items,
        hash_step,
        item_of,
        key_of,
        keyed,
        sort_entries,
        sort_items,
    )
    from ..meter import Meter

_WIDEST_XOR = cython.declare(cython.const[cython.int], 12)
_WIDEST_TRUTH_TABLE = cython.declare(cython.const[cython.int], 6)


@cython.final
@cython.cclass
class Xors:
    meter: Meter
    clauses: Clauses
    rows: Lists  # sorted columns
    parities: vector[cython.uchar]
    absorbed: vector[cython.uchar]  # by clause: it follows from a row
    term_variables: Lists
    term_tables: vector[cython.ulonglong]  # bit m: the value where variable i is bit i of m
    term_index: unordered_map[cython.ulonglong, cython.int]
    group: vector[cython.int]  # clauses on the same variables
    variables: vector[cython.int]
    columns: vector[cython.int]

    def __init__(self, clauses: Clauses) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.rows = Lists()
        self.term_variables = Lists()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def column_count(self) -> cython.int:
        return self.clauses.variables() + self.term_variables.count()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def absorbed_count(self) -> cython.int:
        count: cython.int = 0
        for absorbed in self.absorbed:
            count += absorbed
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_columns(self, parity: cython.int) -> Done:
        """Make a row of `columns`, in which a repeated column cancels."""
        sort_items(cython.address(self.columns))
        start = self.rows.items.size()
        for column in self.columns:
            if self.rows.items.size() > start and self.rows.items.back() == column:
                self.rows.items.pop_back()
            else:
                self.rows.push(column)
        self.rows.close()
        self.parities.push_back(parity)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def recover(self) -> Done:
        self.absorbed.resize(self.clauses.lists.count(), False)
        entries = vector[Count]()
        for clause in range(self.clauses.lists.count()):
            size = self.clauses.lists.size(clause)
            if size <= _WIDEST_XOR:
                code: cython.ulonglong = 0
                for lit in self.clauses.lists.at(clause)[:size]:
                    code = hash_step(code, variable_of(lit))
                entries.push_back(keyed(mix_bits(code) >> 33, clause))
        if self.meter.spend(6 * entries.size()):
            return 0
        sort_entries(cython.address(entries))
        for index in range(entries.size()):
            clause = item_of(entries[index])
            if self.group.empty() or self._same_variables(self.group[0], clause):
                self.group.push_back(clause)
            if index + 1 == entries.size() or key_of(entries[index + 1]) != key_of(entries[index]):
                if self.group.size() > 1 and not self.meter.spend(2 * self.group.size()):
                    self._read_group()
                self.group.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _same_variables(self, first: cython.int, second: cython.int) -> cython.bint:
        if self.clauses.lists.size(first) != self.clauses.lists.size(second):
            return False
        for index in range(self.clauses.lists.size(first)):
            if self.clauses.lists.at(first)[index] ^ self.clauses.lists.at(second)[index] > 1:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _forbidden(self, clause: cython.int) -> cython.int:
        """The assignment that falsifies `clause`, a bit for each variable."""
        pattern: cython.int = 0
        for index in range(self.clauses.lists.size(clause)):
            pattern |= (
                cython.cast(cython.int, is_negative(self.clauses.lists.at(clause)[index])) << index
            )
        return pattern

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_group(self) -> Done:
        size = self.clauses.lists.size(self.group[0])
        self.variables.clear()
        for lit in self.clauses.lists.at(self.group[0])[:size]:
            self.variables.push_back(variable_of(lit))
        odd: cython.int = 0
        for clause in self.group:
            odd += count_bits(self._forbidden(clause)) & 1
        found: cython.bint = False
        for parity in range(2):
            present: cython.int = self.group.size() - odd if parity else odd
            if 4 * present >= 1 << size and self._forbids_all_but(parity):
                found = True
                copy_items(cython.address(self.columns), cython.address(self.variables))
                self.add_columns(parity)
                for clause in self.group:
                    self.absorbed[clause] |= count_bits(self._forbidden(clause)) & 1 != parity
        if not found and 3 <= size <= _WIDEST_TRUTH_TABLE and self.group.size() >= 4:
            self._read_truth_table()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _forbids_all_but(self, parity: cython.int) -> cython.bint:
        size: cython.int = self.variables.size()
        for pattern in range(1 << size):
            if count_bits(pattern) & 1 != parity:
                left_out = size  # no literal at first, then each in turn
                while left_out >= 0 and not self._has_clause(pattern, left_out):
                    left_out -= 1
                if left_out < 0:
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _has_clause(self, pattern: cython.int, left_out: cython.size_t) -> cython.bint:
        self.clauses.scratch.clear()
        for index in range(self.variables.size()):
            if index != left_out:
                lit = positive(self.variables[index]) | (pattern >> index & 1)
                self.clauses.scratch.push_back(lit)
        return self.clauses.find_scratch() != NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_truth_table(self) -> Done:
        """Split the variables into blocks that no monomial of the group's polynomial straddles."""
        size: cython.int = self.variables.size()
        table: cython.ulonglong = 0
        for clause in self.group:
            table |= cython.cast(cython.ulonglong, 1) << self._forbidden(clause)
        monomials = _polynomial(table, size)
        blocks = vector[cython.int]()
        for monomial in range(1, 1 << size):
            if monomials >> monomial & 1:
                merged: cython.int = monomial
                for index in range(cython.cast(cython.int, blocks.size()) - 1, -1, -1):
                    if blocks[index] & monomial:
                        merged |= blocks[index]
                        blocks.erase(blocks.begin() + index)
                blocks.push_back(merged)
        self.meter.spend(1 << size)
        if blocks.size() > 1:
            self.columns.clear()
            for block in blocks:
                self.columns.push_back(self._column_of(table, block))
            self.add_columns(table & 1)
            for clause in self.group:
                self.absorbed[clause] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _column_of(self, table: cython.ulonglong, block: cython.int) -> cython.int:
        """The column for the part of `table` on the variables of `block`, made 0 at all false."""
        variables = vector[cython.int]()
        for index in range(self.variables.size()):
            if block >> index & 1:
                variables.push_back(self.variables[index])
        if variables.size() == 1:
            return variables[0]
        part: cython.ulonglong = 0
        position: cython.int = 0
        for pattern in range(block + 1):
            if pattern & block == pattern:
                part |= ((table >> pattern ^ table) & 1) << position
                position += 1
        code = mix_bits(part)
        for var in variables:
            code = mix_bits(code + var)
        while self.term_index.count(code):
            if self._is_term(self.term_index[code], variables.data(), variables.size(), part):
                return self.clauses.variables() + self.term_index[code]
            code += 1
        self.term_index.insert(
            pair[cython.ulonglong, cython.int](code, self.term_variables.count())
        )
        self.term_variables.append(variables.data(), variables.size())
        self.term_tables.push_back(part)
        return self.column_count() - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_term(
        self, term: cython.int, variables: cython.p_int, size: cython.int, table: cython.ulonglong
    ) -> cython.bint:
        return self.term_tables[term] == table and self.term_variables.equals(term, variables, size)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _polynomial(table: cython.ulonglong, size: cython.int) -> cython.ulonglong:
    """The algebraic normal form, by the Moebius transform: bit m is the monomial on the set m."""
    for index in range(size):
        for pattern in range(1 << size):
            if pattern >> index & 1:
                table ^= (table >> (pattern ^ 1 << index) & 1) << pattern
    return table
