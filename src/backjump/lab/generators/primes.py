"""Random primes, by the test of Miller and Rabin.

Follows Rabin, "Probabilistic Algorithm for Testing Primality", J. Number Theory, 1980.
"""

from random import Random

SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
EXACT_BELOW = 10**24  # no smaller composite passes with all of SMALL_PRIMES as witnesses
RANDOM_WITNESSES = 24  # each lets at most a quarter of the composites through


def is_prime(number: int) -> bool:
    if number < 2 or any(number % prime == 0 for prime in SMALL_PRIMES):
        return number in SMALL_PRIMES
    if any(_proves_composite(witness, number) for witness in SMALL_PRIMES):
        return False
    rng = Random(number)
    return number < EXACT_BELOW or not any(
        _proves_composite(rng.randrange(2, number - 1), number) for _ in range(RANDOM_WITNESSES)
    )


def _proves_composite(witness: int, number: int) -> bool:
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    power = pow(witness, (number - 1) >> twos, number)
    if power == 1:
        return False
    for _ in range(twos):
        if power == number - 1:
            return False
        power = power * power % number
    return True


def random_prime(rng: Random, bits: int) -> int:
    """Uniform among the primes of exactly `bits` bits, which is at least 2."""
    while True:
        candidate = 1 << (bits - 1) | rng.getrandbits(bits - 1)
        if is_prime(candidate):
            return candidate


def random_factors(rng: Random, bits: int) -> tuple[int, int]:
    """Two primes whose lengths differ by at most three bits, and whose product has `bits` bits."""
    lengths = [
        (short, total - short)
        for total in (bits, bits + 1)
        for short in range(2, total // 2 + 1)
        if total - 2 * short <= 3
    ]
    while True:
        p, q = (random_prime(rng, length) for length in rng.choice(lengths))
        if (p * q).bit_length() == bits:
            return p, q
