import math
from random import Random

import pytest

from backjump import InputError
from backjump.lab.fitting import fit_power_law, geometric_mean_ratio


def noisy_points(seed, a, b, count, noise):
    """Equal noise on both axes, where a fit by vertical distance would flatten the slope."""
    rng = Random(seed)
    true = [math.exp(rng.uniform(-3, 3)) for _ in range(count)]
    x = [t * math.exp(rng.gauss(0, noise)) for t in true]
    y = [a * t**b * math.exp(rng.gauss(0, noise)) for t in true]
    return x, y


@pytest.mark.parametrize(("a", "b"), [(1.41, 0.9743), (3.6, 1.0), (0.2, 2.5), (5.0, -0.5)])
def test_exact_data_gives_its_coefficients(a, b):
    fit = fit_power_law(*noisy_points(1, a, b, 12, noise=0))
    assert (fit.a.low, fit.a.value, fit.a.high) == pytest.approx((a, a, a))
    assert (fit.b.low, fit.b.value, fit.b.high) == pytest.approx((b, b, b))
    assert fit(2.0) == pytest.approx(a * 2**b)


def test_noise_on_both_axes_does_not_flatten_the_line():
    fit = fit_power_law(*noisy_points(2, 1.41, 0.97, 400, noise=0.7))
    assert not fit.a.excludes(1.41) and not fit.b.excludes(0.97)
    assert fit.b.excludes(0.84)  # what least squares in y alone tends to


def test_swapping_the_axes_gives_the_same_line():
    x, y = noisy_points(3, 3.6, 0.8, 40, noise=0.5)
    fit, swapped = fit_power_law(x, y), fit_power_law(y, x)
    assert [swapped(fit(t)) for t in (0.01, 1, 50)] == pytest.approx([0.01, 1, 50])
    assert (swapped.b.low, swapped.b.high) == pytest.approx((1 / fit.b.high, 1 / fit.b.low))


def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    ratios = [geometric_mean_ratio(*noisy_points(seed, 2, 1, 25, 0.5)) for seed in range(50)]
    assert 42 <= sum(not ratio.excludes(2) for ratio in ratios) < 50
    assert all(ratio.excludes(1) for ratio in ratios)


def test_repeats_of_a_point_do_not_narrow_the_interval():
    x, y = noisy_points(4, 2, 1, 10, noise=0.5)
    once = geometric_mean_ratio(x, y)
    repeated = geometric_mean_ratio(x * 5, y * 5, groups=list(range(10)) * 5)
    assert (repeated.low, repeated.high) == pytest.approx((once.low, once.high))


def test_two_points_claim_no_certainty():
    ratio = geometric_mean_ratio([1, 1], [2, 8])
    assert (ratio.value, ratio.low, ratio.high) == (pytest.approx(4), 0, math.inf)


@pytest.mark.parametrize(
    ("x", "y"),
    [([], []), ([1, 2], [1]), ([0, 1], [1, 2]), ([1, 1], [2, 3]), ([1, math.nan], [1, 2])],
)
def test_unusable_points_are_refused(x, y):
    with pytest.raises(InputError):
        fit_power_law(x, y)
