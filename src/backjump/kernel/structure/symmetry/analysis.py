"""Symmetry: find a group, and write clauses that keep at least one model of every orbit."""

import cython

if not cython.compiled:
    from ....engines.interface import Budget
    from ...core.literals import Done
    from ..clauses import Clauses
    from ..meter import Meter
    from ..output import FALSE, Output
    from ..workspace import Workspace
    from .automorphisms import AutomorphismSearch
    from .fixing import Fixer
    from .group import Group
    from .lex_leader import LexLeader
    from .stripping import Stripper
    from .swaps import SwapFinder


@cython.final
@cython.cclass
class Symmetry:
    """It fixes literals in the workspace, so it must be the last analysis there."""

    workspace: Workspace
    meter: Meter
    clauses: Clauses
    output: Output
    search: AutomorphismSearch
    group: Group
    fixer: Fixer
    swaps: SwapFinder
    lex_leader: LexLeader

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.meter = workspace.meter
        self.clauses = workspace.clauses
        self.output = workspace.output
        self.search = AutomorphismSearch(self.clauses, workspace.random)
        self.group = Group(self.meter, workspace.random)
        self.fixer = Fixer(self.clauses, self.group, self.output)
        self.swaps = SwapFinder(self.group)
        self.lex_leader = LexLeader(self.clauses, self.output)

    def breaking_clauses(self, budget: "Budget") -> bytes:
        """Clauses that leave the formula satisfiable if it is; none if no symmetry was found."""
        self.workspace.start(budget)
        with cython.nogil:
            self._run()
        self.workspace.finish()
        return self.workspace.take_clauses()

    def refute_stripped(self, budget: "Budget") -> bool:
        """Whether fixing refutes the formula once twins are merged and blocked clauses gone."""
        stripper = Stripper(self.clauses)
        self.workspace.start(budget)
        with cython.nogil:
            if stripper.run() and self._find_group():
                self._fixing_refutes()
        self.workspace.finish()
        return self.refuted()

    def refuted(self) -> bool:
        """Whether unit propagation on the breaking clauses gives a conflict."""
        return bool(self.fixer.refuted)

    def statistics(self) -> dict[str, int]:
        return {
            "symmetry_generators": self.search.generators.count(),
            "symmetric_variables": self.group.degree() // 2,
            "symmetry_rows": self.swaps.row_families,
            "symmetry_row_columns": self.swaps.matrices,
            "symmetry_johnson": self.swaps.johnson_families,
            "symmetry_fixed": self.fixer.fixed,
            "symmetry_lex_leaders": self.lex_leader.broken,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _run(self) -> Done:
        given = self.clauses.root
        if not self._find_group() or self._fixing_refutes():
            return 0
        self._find_structure()
        if self.search.generators.count():
            self._break()
            for lit in self.clauses.trail.data()[given : self.clauses.root]:
                self.output.add(self.clauses.numbering.name(lit), FALSE, FALSE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_group(self) -> cython.bint:
        """Look for random symmetries. False if there is no point in going on."""
        self.clauses.fix_pure_literals()
        movable = self.search.refine()
        if 4 * movable >= self.clauses.literals() - 2 * self.clauses.root:
            self.meter.reward_promise()
        if not movable or not self.search.walk_first_path():
            return False
        limit = self.meter.narrow(2)
        self.search.find_random()
        self.meter.limit = limit
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fixing_refutes(self) -> cython.bint:
        """A quick try, which spares the search for sparse generators if it succeeds."""
        limit = self.meter.narrow(2)
        self.group.generate(self.search.generators, self.clauses.literals())
        self.fixer.run(True)
        self.meter.limit = limit
        self.clauses.undo(self.clauses.root)
        self.output.packed.clear()
        return self.fixer.refuted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_structure(self) -> Done:
        limit = self.meter.narrow(2)
        self.search.find_sparse()
        self.meter.limit = limit
        self.group.generate(self.search.generators, self.clauses.literals())
        self.meter.narrow(2)
        self.swaps.run(self.search.generators)
        self.meter.limit = limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _break(self) -> Done:
        self.fixer.run(False)
        self.lex_leader.set_order(cython.address(self.fixer.order))
        for family in range(self.swaps.families.size() - 1):
            start, end = self.swaps.families[family], self.swaps.families[family + 1]
            self.lex_leader.break_family(self.swaps.swaps, start, end)
        for generator in range(self.search.generators.count()):
            pairs, size = (
                self.search.generators.at(generator),
                self.search.generators.size(generator),
            )
            if not self.swaps.is_swap(pairs, size):
                self.lex_leader.break_symmetry(pairs, size)
