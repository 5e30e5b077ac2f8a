"""What the analyses of one formula share: its clauses, the budget and the output."""

import cython

if not cython.compiled:
    from ...engines.interface import Budget, ProofSink
    from ..core.control import Control
    from ..core.literals import NEVER
    from ..core.packing import pack, packed_data
    from ..core.random import Random
    from ..formats.drat_writer import DratWriter
    from .clauses import Clauses
    from .features import count_active_variables, looks_random
    from .meter import Meter
    from .output import Output


@cython.final
@cython.cclass
class Workspace:
    """New variables are numbered from `last_variable` + 1. With a `proof`, steps go there."""

    control: Control
    meter: Meter
    random: Random
    clauses: Clauses
    output: Output

    def __init__(self, seed: int, proof: "ProofSink | None", last_variable: int) -> None:
        self.control = Control()
        self.control.finish()
        self.meter = Meter(self.control)
        self.random = Random(seed)
        self.clauses = Clauses(self.meter)
        self.output = Output(self.meter, DratWriter(proof, self.control), last_variable)

    def add(self, packed: bytes) -> None:
        data = packed_data(packed)
        size: cython.int = len(packed) // 4
        with cython.nogil:
            self.clauses.add(data, size)

    def prepare(self, budget: "Budget") -> bool:
        """Call once, after the last `add`. False if unit propagation refutes the formula."""
        self.start(budget)
        with cython.nogil:
            self.clauses.simplify()
        self.finish()
        return not self.clauses.contradictory

    def ticks(self) -> int:
        return self.meter.ticks

    def ran_out(self) -> bool:
        """Whether the last analysis was cut short."""
        return bool(self.meter.ran_out)

    def has_written(self) -> bool:
        return self.output.count > 0

    def last_variable(self) -> int:
        return self.output.last_variable

    def shape(self) -> tuple[int, int, bool]:
        """After unit propagation: the variables, the clauses, and whether they look random."""
        variables = count_active_variables(self.clauses)
        return variables, self.clauses.lists.count(), bool(looks_random(self.clauses))

    @cython.cfunc
    def start(self, budget: "Budget") -> cython.void:
        self.control.start(budget)
        self.meter.allowance = self.control.ticks
        self.meter.limit = min(NEVER, self.meter.ticks + self.control.ticks)
        self.meter.ran_out = False
        self.output.packed.clear()

    @cython.cfunc
    def finish(self) -> cython.void:
        self.output.drat.flush()
        self.control.finish()

    @cython.cfunc
    def take_clauses(self) -> bytes:
        packed = pack(cython.address(self.output.packed))
        self.output.packed.clear()
        return packed
