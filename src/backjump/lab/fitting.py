"""Statistics of paired running times: power laws and geometric means, with bootstrap intervals.

Both times of a pair are noisy, so the line `log y = log a + b log x` minimises perpendicular
distances, and swapping the axes gives the same line. Follows Pearson, "On Lines and Planes of
Closest Fit to Systems of Points in Space", 1901; the intervals are Efron's percentile bootstrap.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from statistics import fmean

from ..errors import InputError

__all__ = ["Estimate", "PowerLaw", "fit_power_law", "geometric_mean_ratio"]

RESAMPLES = 1000
FEWEST_GROUPS = 5  # the extremes of fewer enclose the median in under 90% of cases
TAIL = 0.025  # on each side of a 95% interval

_Point = tuple[float, float]


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% interval, which is unbounded where the data cannot give one."""

    value: float
    low: float
    high: float

    def excludes(self, value: float) -> bool:
        return not self.low <= value <= self.high

    def __str__(self) -> str:
        return f"{self.value:.3g} [{self.low:.3g}, {self.high:.3g}]"


@dataclass(frozen=True)
class PowerLaw:
    """`y = a·x^b`, fitted to `points` pairs."""

    a: Estimate
    b: Estimate
    points: int

    def __call__(self, x: float) -> float:
        return self.a.value * math.pow(x, self.b.value)

    def __str__(self) -> str:
        return f"{self.a.value:.3g}·x^{self.b.value:.3f}"


def fit_power_law(
    x: Sequence[float], y: Sequence[float], groups: Sequence[Hashable] | None = None, seed: int = 0
) -> PowerLaw:
    """Fit `y = a·x^b`. Points with the same entry in `groups` are resampled together."""
    grouped = _grouped_logarithms(x, y, groups)
    line = _principal_axis([point for group in grouped for point in group])
    if line is None:
        raise InputError("the points determine no power law: it needs two with different x")
    lines = [found for found in map(_principal_axis, _resamples(grouped, seed)) if found]
    return PowerLaw(
        a=_estimate(_exp(line[0]), [_exp(height) for height, _ in lines], floor=0.0),
        b=_estimate(line[1], [slope for _, slope in lines], floor=-math.inf),
        points=len(x),
    )


def geometric_mean_ratio(
    x: Sequence[float], y: Sequence[float], groups: Sequence[Hashable] | None = None, seed: int = 0
) -> Estimate:
    """The geometric mean of `y / x`."""
    grouped = _grouped_logarithms(x, y, groups)

    def mean_ratio(points: list[_Point]) -> float:
        return _exp(fmean([log_y - log_x for log_x, log_y in points]))

    value = mean_ratio([point for group in grouped for point in group])
    return _estimate(value, [mean_ratio(points) for points in _resamples(grouped, seed)], floor=0.0)


def _grouped_logarithms(
    x: Sequence[float], y: Sequence[float], groups: Sequence[Hashable] | None
) -> list[list[_Point]]:
    labels = range(len(x)) if groups is None else groups
    if not len(x) == len(y) == len(labels) > 0:
        raise InputError("x, y and groups must have the same length, and it must not be 0")
    grouped: dict[Hashable, list[_Point]] = {}
    for label, one, other in zip(labels, x, y, strict=True):
        if not (0 < one < math.inf and 0 < other < math.inf):
            raise InputError(f"the point ({one}, {other}) is not positive and finite")
        grouped.setdefault(label, []).append((math.log(one), math.log(other)))
    return list(grouped.values())


def _principal_axis(points: list[_Point]) -> tuple[float, float] | None:
    """The intercept and slope of the line of closest fit; None if it is vertical or undefined."""
    xs, ys = [x for x, _ in points], [y for _, y in points]
    if min(xs) == max(xs):
        return None
    mean_x, mean_y = fmean(xs), fmean(ys)
    xx = sum([(x - mean_x) ** 2 for x in xs])
    yy = sum([(y - mean_y) ** 2 for y in ys])
    xy = sum([(x - mean_x) * (y - mean_y) for x, y in points])
    if xy == 0 and yy >= xx:
        return None
    slope = math.tan(math.atan2(2 * xy, xx - yy) / 2)
    return mean_y - slope * mean_x, slope


def _resamples(grouped: list[list[_Point]], seed: int) -> Iterator[list[_Point]]:
    """Nothing for too few groups, whose resamples would only feign certainty."""
    rng = Random(seed)
    for _ in range(RESAMPLES if len(grouped) >= FEWEST_GROUPS else 0):
        yield [point for group in rng.choices(grouped, k=len(grouped)) for point in group]


def _estimate(value: float, resampled: list[float], floor: float) -> Estimate:
    if not resampled:
        return Estimate(value, floor, math.inf)
    ordered = sorted(resampled)
    cut = int(len(ordered) * TAIL)
    return Estimate(value, ordered[cut], ordered[-1 - cut])


def _exp(power: float) -> float:
    """A nearly vertical line has an intercept that would overflow."""
    return math.exp(power) if power < 700 else math.inf
