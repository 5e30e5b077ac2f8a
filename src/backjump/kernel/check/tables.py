"""Maps from the sparse numbers of a file to dense ones, in memory that follows what is in use."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, refuse_size
    from .basics import Struct as Slot

if cython.compiled:
    Slot = cython.struct(key=Number, value=cython.uint)

_WIDEST_GAP = cython.declare(cython.const[cython.size_t], 1024)
_LEAST_WINDOW = cython.declare(cython.const[cython.size_t], 1 << 18)
_WINDOW_PER_KEY = cython.declare(cython.const[cython.size_t], 16)


@cython.final
@cython.cclass
class SparseTable:
    """A hash table with linear probing. Keys and values are above 0; it is at most half full."""

    slots: vector[Slot]
    count: cython.size_t
    mask: cython.size_t
    shift: cython.uint

    def __init__(self) -> None:
        self.slots.resize(16)
        self.mask = 15
        self.shift = 60

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _home(self, key: Number) -> cython.size_t:
        golden: cython.ulonglong = 0x9E3779B97F4A7C15
        return (cython.cast(cython.ulonglong, key) * golden) >> self.shift

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _probe(self, key: Number) -> cython.size_t:
        at: cython.size_t = self._home(key)
        while self.slots[at].key != key and self.slots[at].key:
            at = (at + 1) & self.mask
        return at

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def get(self, key: Number) -> cython.uint:
        """0 if `key` is absent."""
        value: cython.uint = self.slots[self._probe(key)].value
        return value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def put(self, key: Number, value: cython.uint) -> Fallible:
        if 2 * self.count > self.mask:
            self._grow()
        at: cython.size_t = self._probe(key)
        self.count += not self.slots[at].key
        self.slots[at].key = key
        self.slots[at].value = value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self, key: Number) -> cython.uint:
        """Remove `key` and return its value, or 0. Later entries move up to close the gap."""
        gap: cython.size_t = self._probe(key)
        value: cython.uint = self.slots[gap].value
        if not value:
            return 0
        at: cython.size_t = (gap + 1) & self.mask
        while self.slots[at].key:
            if (at - self._home(self.slots[at].key)) & self.mask >= (at - gap) & self.mask:
                self.slots[gap] = self.slots[at]
                gap = at
            at = (at + 1) & self.mask
        self.slots[gap].key = 0
        self.slots[gap].value = 0
        self.count -= 1
        return value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _grow(self) -> Fallible:
        old = vector[Slot]()
        old.resize(2 * self.slots.size())
        old.swap(self.slots)
        self.mask = self.slots.size() - 1
        self.shift -= 1
        for at in range(old.size()):
            if old[at].key:
                self.slots[self._probe(old[at].key)] = old[at]


@cython.final
@cython.cclass
class RisingTable:
    """For keys that arrive rising: an array holds the latest, and a hash table the rest."""

    first: Number  # the key of `window[0]`
    window: vector[cython.uint]
    earlier: SparseTable
    count: cython.size_t

    def __init__(self) -> None:
        self.earlier = SparseTable()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def get(self, key: Number) -> cython.uint:
        """0 if `key` is absent."""
        at: cython.ulonglong = key - self.first
        return self.window[at] if at < self.window.size() else self.earlier.get(key)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def append(self, key: Number, value: cython.uint) -> Fallible:
        if cython.cast(cython.ulonglong, key - self.first) > self.window.size() + _WIDEST_GAP:
            self._retire(self.window.size())
            self.first = key
        elif self.window.size() > _LEAST_WINDOW + _WINDOW_PER_KEY * self.count:
            self._retire(self.window.size() // 2)
        self.window.resize(key - self.first, 0)
        self.window.push_back(value)
        self.count += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def replace(self, key: Number, value: cython.uint) -> Fallible:
        if key < self.first:
            self.earlier.put(key, value)
        else:
            self.window[key - self.first] = value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self, key: Number) -> cython.uint:
        """Remove `key` and return its value, or 0."""
        value: cython.uint = self.get(key)
        if not value:
            return 0
        self.count -= 1
        if key < self.first:
            return self.earlier.take(key)
        self.window[key - self.first] = 0
        return value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _retire(self, length: cython.size_t) -> Fallible:
        at: cython.size_t
        for at in range(length):
            if self.window[at]:
                self.earlier.put(self.first + at, self.window[at])
        self.window.erase(self.window.begin(), self.window.begin() + length)
        self.first += length


@cython.final
@cython.cclass
class Alphabet:
    """Gives each literal of the file its code, and gathers the codes of one clause."""

    names: vector[cython.int]  # the file's number for each variable
    near: vector[Code]  # by name, for names of the order of the number of variables
    far: SparseTable
    clause: vector[Code]  # in the order written, without repeats
    tautology: cython.bint
    present: vector[cython.uchar]  # by code: whether it is in `clause`

    def __init__(self) -> None:
        self.far = SparseTable()
        self.names.push_back(0)
        self.present.resize(2, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def codes(self) -> cython.size_t:
        """The size of an array that is indexed by codes."""
        return self.present.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literal(self, code: Code) -> cython.int:
        return -self.names[code >> 1] if code & 1 else self.names[code >> 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def code(self, literal: Number) -> Code:
        name: cython.size_t = -literal if literal < 0 else literal
        if name < self.near.size() and self.near[name]:
            return self.near[name] | (literal < 0)
        return self._look_up(name) | (literal < 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def begin_clause(self) -> cython.void:
        for at in range(self.clause.size()):
            self.present[self.clause[at]] = False
        self.clause.clear()
        self.tautology = False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend_clause(self, literal: Number) -> Fallible:
        code: Code = self.code(literal)
        if not self.present[code]:
            self.clause.push_back(code)
            self.present[code] = True
            self.tautology |= self.present[code ^ 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take_packed(self, literals: cython.p_int, at: Number, end: Number) -> Number:
        """Gather the clause that starts at `at`, and return where the next one starts."""
        self.begin_clause()
        while at < end and literals[at]:
            self.extend_clause(literals[at])
            at += 1
        return at + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _look_up(self, name: cython.size_t) -> Code:
        if self.near.size() <= name < 16 * self.names.size() + 1024:
            self.near.resize(2 * name, 0)
        code: Code = self.far.get(name)
        if not code:
            if self.names.size() >> 30:
                refuse_size()
            code = cython.cast(Code, self.present.size())
            self.names.push_back(cython.cast(cython.int, name))
            self.present.resize(code + 2, 0)
            if name >= self.near.size():
                self.far.put(name, code)
        if name < self.near.size():
            self.near[name] = code
        return code
