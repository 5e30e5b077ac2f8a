"""One thread's end of the exchange, and the style in which its engine searches.

A message is a size, a glue and that many literals in the user's numbering. Messages are first
staged in the rings, where no reader looks, and then published together.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from collections.abc import Callable

    from ...engines.interface import ProofSink
    from ..core.literals import Count, Done
    from .exchange import RING_WORDS, Exchange


@cython.final
@cython.cclass
class Port:
    exchange: Exchange
    thread: cython.uint
    open_proof: "Callable[[], ProofSink] | None"
    only_focused: cython.bint
    only_stable: cython.bint
    starts_false: cython.bint
    leaves_probing: cython.bint  # to other threads
    staged: vector[cython.size_t]  # by peer: where the next message goes
    units: vector[cython.int]  # they wait here while a ring is full, so that none is lost
    units_sent: vector[cython.size_t]  # by peer
    message: vector[cython.int]  # the literals of the one that is being sent or received
    glue: cython.uint  # of the one received
    exported: Count
    imported: Count
    imported_units: Count

    def __init__(
        self,
        exchange: Exchange,
        thread: int,
        open_proof: "Callable[[], ProofSink] | None",
        mode: str,
        starts_false: bool,
        leaves_probing: bool,
    ) -> None:
        self.exchange = exchange
        self.thread = thread
        self.open_proof = open_proof
        self.only_focused = mode == "focused"
        self.only_stable = mode == "stable"
        self.starts_false = starts_false
        self.leaves_probing = leaves_probing
        self.staged.resize(exchange.peers)
        self.units_sent.resize(exchange.peers)

    def statistics(self) -> dict[str, int]:
        """Only for the port's own thread, or while that rests."""
        return {
            "exported_clauses": self.exported,
            "imported_clauses": self.imported,
            "imported_units": self.imported_units,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def stage(
        self,
        peer: cython.uint,
        names: cython.pointer[cython.int],
        size: cython.size_t,
        glue: cython.uint,
    ) -> cython.bint:
        """False if the ring is full."""
        ring: cython.size_t = self.exchange.ring_from(self.thread, peer)
        start: cython.size_t = self.staged[peer]
        if start - self.exchange.consumed(ring) + size + 2 > RING_WORDS:
            return False
        self.exchange.word(ring, start)[0] = cython.cast(cython.int, size)
        self.exchange.word(ring, start + 1)[0] = glue
        for index in range(size):
            self.exchange.word(ring, start + 2 + index)[0] = names[index]
        self.staged[peer] = start + size + 2
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def publish(self) -> cython.void:
        peer: cython.uint
        for peer in range(self.exchange.peers):
            while self.units_sent[peer] < self.units.size() and self.stage(
                peer, self.units.data() + self.units_sent[peer], 1, 0
            ):
                self.units_sent[peer] += 1
            self.exchange.publish(self.exchange.ring_from(self.thread, peer), self.staged[peer])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def receive(self, ring: cython.size_t) -> Done:
        """Take the next message, which must be published, off the ring."""
        start: cython.size_t = self.exchange.consumed(ring)
        size: cython.size_t = self.exchange.word(ring, start)[0]
        self.glue = self.exchange.word(ring, start + 1)[0]
        self.message.resize(size)
        for index in range(size):
            self.message[index] = self.exchange.word(ring, start + 2 + index)[0]
        self.exchange.consume(ring, start + size + 2)
