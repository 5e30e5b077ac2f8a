"""The XOR constraints that the search knows of, and the bit matrix that it propagates.

The constraints follow from the input and are kept over outer variables, so like learned clauses
they stay true whatever simplification does. The matrix is in reduced row-echelon form: each row has
a *basic* column that no other row has. Its last column is a constant that is always true, so a
row holds if an even number of its columns is true.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.bits import BitMatrix, count_bits, lowest_bit
    from ..core.literals import INVALID, Count, Lit, Var

# The rows of `XorMatrix.masks`.
FREE_COLUMNS = cython.declare(cython.const[cython.int], 0)
TRUE_COLUMNS = cython.declare(cython.const[cython.int], 1)


@cython.final
@cython.cclass
class XorMatrix:
    # The constraints.
    members: vector[Var]
    starts: vector[cython.uint]  # into `members`, and its end
    parities: vector[cython.uchar]
    linking: vector[cython.uchar]  # by outer variable: it only joins two constraints
    chosen: vector[cython.uint]  # those that go into the matrix
    has_news: cython.bint
    binding: cython.bint  # no clauses imply them, so all are in the matrix, and it never sleeps

    # The matrix.
    bits: BitMatrix
    columns: vector[Lit]  # inner and positive; the constant has none
    basic: vector[cython.uint]  # by row
    witness: vector[cython.uint]  # by row: likely another free column of it
    settled: vector[cython.uchar]  # by row: it holds, and has no free column
    masks: BitMatrix
    at_fixpoint: cython.bint  # under the assignment in `masks`
    built_for: Count  # a stamp of the inner variables
    reason_words: Count  # put in the arena since they were last collected

    # Whether it pays.
    effort: cython.double
    awake: cython.bint
    naps: cython.uint  # in a row
    review_at: Count
    trial_conflicts: Count  # these four are the counts when the trial began
    trial_search_ticks: Count
    trial_ticks: Count
    trial_finds: Count

    ticks: Count
    implications: Count
    conflicts: Count

    def __init__(self) -> None:
        self.starts.push_back(0)
        self.bits = BitMatrix()
        self.masks = BitMatrix()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def free_column(self, row: cython.uint) -> cython.uint:
        """One that the row has and that is not its basic one, or INVALID."""
        words = self.bits.row(row)
        free = self.masks.row(FREE_COLUMNS)
        for index in range(self.bits.stride):
            word: cython.ulonglong = words[index] & free[index]
            while word:
                column: cython.uint = 64 * index + lowest_bit(word)
                if column != self.basic[row]:
                    return column
                word &= word - 1
        return INVALID

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_odd(self, row: cython.uint) -> cython.bint:
        words = self.bits.row(row)
        true = self.masks.row(TRUE_COLUMNS)
        folded: cython.ulonglong = 0
        for index in range(self.bits.stride):
            folded ^= words[index] & true[index]
        return count_bits(folded) & 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def clear_column(bits: BitMatrix, rows: cython.uint, pivot: cython.uint, column: Var) -> Count:
    """Add row `pivot` to every other row that has the column. Returns the ticks."""
    added: Count = 0
    row: cython.uint
    for row in range(rows):
        if bits.get(row, column) and row != pivot:
            bits.add(row, pivot)
            added += 1
    return 1 + rows // 16 + added * (bits.stride + 4) // 16
