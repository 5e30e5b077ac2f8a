"""A formula in conjunctive normal form, stored flat."""

from __future__ import annotations

from ._formats import ClauseStore, add_array, checked_literals, split_clauses
from .arguments import checked_count, checked_integer
from .compression import is_path
from .engines.interface import MAX_VARIABLE, unpack
from .errors import InputError, InputTypeError, UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, Protocol, SupportsIndex, TypeAlias

    from .compression import Source

    class IntegerArray(Protocol):
        """`array.array`, a memoryview or a NumPy array."""

        @property
        def itemsize(self) -> int: ...

    Literals: TypeAlias = Iterable[SupportsIndex]
    Clauses: TypeAlias = Iterable[Literals] | IntegerArray
    FormulaSource: TypeAlias = Clauses | Source

PIECE_SIZE = 1 << 16  # in literals; an engine takes this many within milliseconds


class Formula:
    """Clauses over the variables 1 to `num_vars`, at four bytes a literal.

    `len`, indexing and iteration give the clauses, exactly as they were added, as lists.

    Args:
        clauses: An iterable of clauses, an integer array, a `Formula` or a PySAT `CNF`.
        num_vars: The least number of variables, if some occur in no clause.

    Attributes:
        xors: From `add_xor` and `x` lines: lists of literals, of which an odd number is true.
        cardinalities: From `add_at_least` and `k` lines: pairs of a bound and literals.
        queries: From the `a` lines of iCNF: `(number of clauses before it, assumptions)`.
        projection: From `c ind` and `c p show` lines: the variables of interest, or `None`.
    """

    def __init__(self, clauses: Clauses = (), num_vars: int = 0) -> None:
        self._store = ClauseStore()
        self.xors: list[list[int]] = []
        self.cardinalities: list[tuple[int, list[int]]] = []
        self.queries: list[tuple[int, list[int]]] = []
        self.projection: list[int] | None = None
        self._store.num_vars = checked_count(num_vars, "num_vars", MAX_VARIABLE)
        self.add_clauses(clauses)
        if isinstance(clauses, Formula):
            self.queries = [(count, list(literals)) for count, literals in clauses.queries]
            self.projection = None if clauses.projection is None else list(clauses.projection)

    @property
    def num_vars(self) -> int:
        """The largest variable that is declared or used."""
        return self._store.num_vars

    def add_clause(self, clause: Literals) -> None:
        """Add one clause: any iterable of non-zero integers."""
        self._store.add_clause(clause)

    def add_clauses(self, clauses: Clauses) -> None:
        """Add clauses in any form that `Formula` takes. After an error, the earlier ones stay."""
        xors, cardinalities = load_clauses(self._store, clauses)
        self.xors += xors
        self.cardinalities += cardinalities

    def add_xor(self, literals: Literals) -> None:
        """Require an odd number of true `literals`."""
        self.xors.append(unpack(self._store.declare(literals, "the XOR constraint")))

    def add_at_least(self, literals: Literals, bound: int) -> None:
        """Require that at least `bound` of `literals` are true."""
        least = checked_integer(bound, "bound")
        declared = self._store.declare(literals, "the cardinality constraint")
        self.cardinalities.append((least, unpack(declared)))

    def write(self, target: Source, comments: Iterable[str] = ()) -> None:
        """Write DIMACS to an open file, or to a path, which is replaced only by a complete file.

        The suffixes .gz, .bz2, .xz, .lzma and .zst compress.
        """
        from .dimacs.writer import write_dimacs

        self._check_constraints()
        write_dimacs(self, target, comments)

    def to_cnf(self) -> Formula:
        """Clauses alone: XOR and cardinality constraints are encoded, with new variables."""
        from .model.encodings import at_least, xor

        self._check_constraints()
        plain = Formula(self)
        plain.xors, plain.cardinalities = [], []

        def fresh() -> int:
            return new_variable(plain._store)

        for literals in self.xors:
            xor(literals, fresh, plain.add_clause)
        for bound, literals in self.cardinalities:
            at_least(literals, bound, fresh, plain.add_clause)
        return plain

    def __len__(self) -> int:
        return self._store.num_clauses

    def __iter__(self) -> Iterator[list[int]]:
        return (clause for piece in self._pieces() for clause in split_clauses(piece))

    def __getitem__(self, index: int) -> list[int]:
        index = checked_integer(index, "the index of a clause")
        if not -len(self) <= index < len(self):
            raise IndexError(f"no clause at index {index}: the formula has {len(self)}")
        start = self._store.offset(index % len(self))
        return split_clauses(self._store.piece(start, self._store.size, 1))[0]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        same_clauses = list(pieces(self._store)) == list(pieces(other._store))
        return same_clauses and self._fields() == other._fields()

    def __repr__(self) -> str:
        return f"<Formula: {self.num_vars} variables, {len(self)} clauses>"

    def __getstate__(self) -> bytes:
        from .sealing import seal

        own = {name: value for name, value in vars(self).items() if name != "_store"}
        return seal("formula", {**own, **self._fields()}, b"".join(pieces(self._store)))

    def __setstate__(self, state: bytes) -> None:
        from .sealing import unseal

        fields, (packed,) = unseal("formula", state)
        self._store = Formula._from_packed(packed, fields.pop("num_vars"))._store
        vars(self).update(fields)
        self.cardinalities = [tuple(pair) for pair in fields["cardinalities"]]
        self.queries = [tuple(pair) for pair in fields["queries"]]

    def _check_constraints(self) -> None:
        """The lists are public, so they may name variables that `num_vars` does not count yet."""
        if self.queries and (self.xors or self.cardinalities):
            raise UsageError("iCNF queries do not go with XOR or cardinality constraints")
        for literals in (*self.xors, *(literals for _, literals in self.cardinalities)):
            self._store.declare(literals, "a constraint")

    def _fields(self) -> dict[str, Any]:
        names = ("num_vars", "xors", "cardinalities", "queries", "projection")
        return {name: getattr(self, name) for name in names}

    def _pieces(self) -> Iterator[bytes]:
        """The packed clauses, for those who would mistake them for the whole formula."""
        if self.xors or self.cardinalities:
            raise UsageError(
                "this needs plain clauses, but the formula has XOR or cardinality constraints; "
                "Formula.to_cnf() encodes them"
            )
        return pieces(self._store)

    def _packed(self) -> bytes:
        return b"".join(self._pieces())

    @staticmethod
    def _from_packed(clauses: bytes, num_vars: int = 0) -> Formula:
        formula = Formula(num_vars=num_vars)
        formula._store.add_packed(clauses)
        return formula


def is_file(source: object) -> bool:
    return is_path(source) or hasattr(source, "read")


def as_formula(source: Any) -> Formula:
    """A formula from a path, an open file, clauses or an array. A `Formula` is not copied."""
    if isinstance(source, Formula):
        return source
    if is_file(source):
        from .dimacs import read_dimacs

        return read_dimacs(source)
    return Formula(source)


def pieces(store: ClauseStore, start: int = 0, end: int | None = None) -> Iterator[bytes]:
    end = store.size if end is None else end
    while piece := store.piece(start, end, PIECE_SIZE):
        start += len(piece) // 4
        yield piece


def new_variable(store: ClauseStore) -> int:
    store.require_idle()
    if store.num_vars == MAX_VARIABLE:
        raise InputError(f"no variable is left: the limit is {MAX_VARIABLE} (2**28 - 1)")
    store.num_vars += 1
    return store.num_vars


def load_clauses(
    store: ClauseStore, source: Any
) -> tuple[list[list[int]], list[tuple[int, list[int]]]]:
    """Add the clauses of `source`, and return its XOR and its at-least constraints."""
    store.require_idle()
    if type(source) in (list, tuple):
        store.add_clauses(source)
    elif isinstance(source, Formula):
        store.extend(source._store)
        return [list(xor) for xor in source.xors], [(k, list(c)) for k, c in source.cardinalities]
    elif hasattr(source, "nv") and hasattr(source, "clauses"):
        return [], _load_pysat(store, source)
    elif hasattr(source, "nv") and hasattr(source, "soft"):
        raise InputTypeError("a WCNF is a MaxSAT problem; its clauses are in .hard and .soft")
    elif is_file(source) or isinstance(source, (bytes, bytearray)):
        kind = type(source).__name__
        raise InputTypeError(f"expected clauses, not {kind}; read_dimacs reads a path or a file")
    elif (view := _array_view(source)) is not None:
        add_array(store, view)
    elif hasattr(source, "__iter__") or hasattr(source, "__getitem__"):
        store.add_clauses(source)
    else:
        raise InputTypeError(f"expected clauses such as [[1, -2]], not {type(source).__name__}")
    return [], []


def _array_view(source: Any) -> memoryview | None:
    try:
        view = memoryview(source)
    except (TypeError, ValueError):
        return None
    return None if view.format == "O" else view


def _load_pysat(store: ClauseStore, cnf: Any) -> list[tuple[int, list[int]]]:
    store.add_clauses(cnf.clauses)
    store.num_vars = max(store.num_vars, checked_count(cnf.nv, "nv", MAX_VARIABLE))
    cardinalities = []
    for literals, bound, *weights in getattr(cnf, "atmosts", ()):
        if any(weights):
            raise InputError("add weighted constraints by Solver.add_at_most(..., weights=)")
        negated = [-literal for literal in checked_literals(literals, "the at-most constraint")]
        store.declare(negated, "the at-most constraint")
        cardinalities.append((len(negated) - bound, negated))
    return cardinalities
