"""A seeded generator that gives the same numbers on every platform (SplitMix64)."""

import cython


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mix_bits(value: cython.ulonglong) -> cython.ulonglong:
    """A hash in which every bit of `value` affects every bit of the result."""
    value = (value ^ (value >> 30)) * cython.cast(cython.ulonglong, 0xBF58476D1CE4E5B9)
    value = (value ^ (value >> 27)) * cython.cast(cython.ulonglong, 0x94D049BB133111EB)
    return value ^ (value >> 31)


@cython.final
@cython.cclass
class Random:
    state: cython.ulonglong

    def __init__(self, seed: int) -> None:
        self.state = mix_bits(seed & 0xFFFFFFFFFFFFFFFF)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def bits(self) -> cython.ulonglong:
        self.state += cython.cast(cython.ulonglong, 0x9E3779B97F4A7C15)
        return mix_bits(self.state)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def below(self, bound: cython.uint) -> cython.uint:
        return cython.cast(cython.uint, ((self.bits() >> 32) * bound) >> 32)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fraction(self) -> cython.double:
        """Uniform in [0, 1)."""
        return cython.cast(cython.longlong, self.bits() >> 11) * (1.0 / 9007199254740992.0)
