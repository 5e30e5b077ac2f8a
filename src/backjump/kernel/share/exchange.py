"""The only memory that threads share: rings of words, and a flag that ends the race.

A ring has one writer and one reader, and two counts that only grow. The writer alone stores
`published` and the reader alone `consumed`, each with release order after it has touched the words.
So no one locks or waits: a writer that finds a ring full leaves its message out.
"""

import cython
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libcpp.atomic import (
    atomic,
    memory_order_acquire,
    memory_order_relaxed,
    memory_order_release,
)

RING_WORDS = cython.declare(cython.const[cython.size_t], 1 << 16)
_MOST_PEERS = cython.declare(cython.const[cython.uint], 8)
_COUNT_SPACING = cython.declare(cython.const[cython.size_t], 16)  # a cache line to itself


@cython.final
@cython.cclass
class Exchange:
    """Each thread writes to `peers` rings, and reads as many."""

    threads: cython.uint
    peers: cython.uint
    words: cython.pointer[cython.int]
    counts: cython.pointer[atomic[cython.size_t]]  # for each ring: published, consumed
    racing: atomic[cython.int]  # 0: one thread works alone; 1: all do; -1: they must stop

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self.peers = min(self.threads - 1, _MOST_PEERS)
        rings: cython.size_t = self.threads * self.peers
        self.words = cython.cast(
            cython.pointer[cython.int], calloc(rings * RING_WORDS, cython.sizeof(cython.int))
        )
        self.counts = cython.cast(
            cython.pointer[atomic[cython.size_t]],
            calloc(2 * rings * _COUNT_SPACING, cython.sizeof(cython.size_t)),
        )
        if self.words == cython.NULL or self.counts == cython.NULL:
            raise MemoryError("the solver ran out of memory")

    def __dealloc__(self) -> None:
        free(self.words)
        free(self.counts)

    def start_race(self) -> None:
        self.racing.store(1, memory_order_relaxed)

    def stop_race(self) -> None:
        """Engines hear this within a few conflicts, which is sooner than their next poll."""
        self.racing.store(-1, memory_order_relaxed)

    def end_race(self) -> None:
        self.racing.store(0, memory_order_relaxed)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def state_of_race(self) -> cython.int:
        return self.racing.load(memory_order_relaxed)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def ring_from(self, thread: cython.uint, peer: cython.uint) -> cython.size_t:
        return thread * self.peers + peer

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def ring_to(self, thread: cython.uint, peer: cython.uint) -> cython.size_t:
        """The writers are spread evenly. One is the thread before, so all are connected."""
        distance: cython.uint = 1 + peer * (self.threads - 1) // self.peers
        return self.ring_from((thread + self.threads - distance) % self.threads, peer)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def word(self, ring: cython.size_t, position: cython.size_t) -> cython.pointer[cython.int]:
        return self.words + ring * RING_WORDS + position % RING_WORDS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def published(self, ring: cython.size_t) -> cython.size_t:
        return self.counts[2 * ring * _COUNT_SPACING].load(memory_order_acquire)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def publish(self, ring: cython.size_t, position: cython.size_t) -> cython.void:
        self.counts[2 * ring * _COUNT_SPACING].store(position, memory_order_release)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def consumed(self, ring: cython.size_t) -> cython.size_t:
        return self.counts[(2 * ring + 1) * _COUNT_SPACING].load(memory_order_acquire)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def consume(self, ring: cython.size_t, position: cython.size_t) -> cython.void:
        self.counts[(2 * ring + 1) * _COUNT_SPACING].store(position, memory_order_release)
