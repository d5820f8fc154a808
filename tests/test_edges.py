"""Laws built from other laws or from formulas, where rounding, range or distance could mislead."""

import itertools
import math
import pickle
from fractions import Fraction
from math import inf

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

import inverse_lab as il

from .test_numerical import HALF, LINE, bell


def die(faces):
    return il.from_cdf(lambda x: np.clip(np.floor(x), 0, faces) / faces)


def assert_steps(law, first, sums):
    values = list(range(first, first + len(sums)))
    assert law.quantile([float(s) for s in sums]).tolist() == values
    assert law.quantile([float(1 - s) for s in sums], upper=True).tolist() == values


@pytest.mark.parametrize("percent", [*range(1, 100, 3), 20, 99])
def test_computed_probabilities_step_at_the_decimals(percent):
    p, sums = percent / 100, [1 - Fraction(100 - percent, 100) ** k for k in (1, 2)]
    assert_steps(il.from_pmf(lambda j: p * (1 - p) ** (j - 1), 1), 1, sums)
    assert_steps(il.Geometric(p).truncate(3), 3, sums)  # it has no memory


def test_fractions_survive_subtraction_and_truncation():
    assert_steps(die(6), 1, [Fraction(k, 6) for k in range(1, 6)])
    assert_steps(die(10).truncate(3, 7), 3, [Fraction(k, 5) for k in range(1, 5)])
    long_tailed = il.from_pmf(lambda j: 1 / j / (j + 1), 1)
    assert_steps(long_tailed, 1, [Fraction(k, k + 1) for k in range(1, 10)])


def test_scipy_gives_the_left_end_of_a_flat_part():
    law = il.from_scipy(stats.rv_histogram(([1, 0, 1], [0, 1, 2, 3]), density=True)())
    assert [law.quantile(0.5), law.quantile(0.5, upper=True)] == pytest.approx([1, 1])


def test_a_heavy_count_with_no_formula_for_f_needs_no_long_sum():
    k = il.from_scipy(stats.zipf(1.5)).quantile(3e-6, upper=True)
    assert mp.zeta(1.5, k + 1) / mp.zeta(1.5) == pytest.approx(3e-6, rel=1e-9)


@pytest.mark.parametrize(
    ("law", "ends"),
    [
        (lambda: il.Poisson(1000).truncate(0, 1000), (0, 1000)),
        (lambda: il.Poisson(3).truncate(2, 1e19), (2, 1e19)),
        (lambda: il.Poisson(3).truncate(2, 1e300), (2, 1e300)),
        (lambda: il.from_pmf(lambda j: 0.5**j, 1).truncate(5), (5, inf)),
        (lambda: il.from_pmf(lambda j: (j < 2e6) / 2e6), (0, 1_999_999)),
        (lambda: il.from_pmf(lambda j: math.comb(200, j) * 0.05**j * 0.95 ** (200 - j)), (0, 200)),
        (lambda: il.from_pmf(lambda j: np.exp(-3 * j * j) / 1.0497932125820795), (0, inf)),
        (lambda: il.from_scipy(stats.logser(0.5)).truncate(2, 2000), (2, 2000)),
        (lambda: il.from_scipy(stats.randint(3, 4)), (3, 3)),
        (lambda: il.from_scipy(stats.binom(10, 1)), (10, 10)),
        (lambda: il.from_cdf(special.ndtr).truncate(5), (5, inf)),
    ],
)
def test_the_ends_are_the_true_ones(law, ends):
    assert law().quantile([0, 1]) == pytest.approx(ends, rel=1e-10)


def test_a_far_tail_can_be_truncated_again():
    assert il.Poisson(3).truncate(1000).truncate(1200).median() == 1200
    x = il.Normal().truncate(40).truncate(100).median()
    assert mp.ncdf(-x) / mp.ncdf(-100) == pytest.approx(0.5, rel=1e-9)


@pytest.mark.parametrize(
    ("law", "at", "mean", "var"),
    [
        (il.Normal(1.7e9).truncate(1.7e9), 1.7e9, (2 / math.pi) ** 0.5, 1 - 2 / math.pi),
        (il.from_scipy(stats.norm(1.7e9)), 1.7e9, 0, 1),
        (il.Exponential().truncate(1e10), 1e10, 1, 1),
        (il.from_cdf(lambda x: special.ndtr(x - 1e8)), 1e8, 0, 1),
    ],
    ids=repr,
)
def test_moments_keep_the_spread_far_from_0(law, at, mean, var):
    assert (law.mean() - at, law.var()) == pytest.approx((mean, var), abs=1e-5)


@pytest.mark.parametrize("low", [10, 300, 1000, 7000, 1e5])
def test_the_magnified_rounding_of_a_truncated_cdf_does_not_pass_for_a_mean(low):
    assert il.from_cdf(lambda x: 0.5 + np.arctan(x) / np.pi).truncate(low).mean() == inf


def test_laws_that_hold_no_function_of_the_users_can_be_pickled():
    zipf = il.from_scipy(stats.zipf(2))
    part = il.from_pmf(lambda j: 1 / j / (j + 1), 1).truncate(2, 5)
    for law, median in (zipf, 1), (part, 2):
        assert law.median() == pickle.loads(pickle.dumps(law)).median() == median
    assert repr(zipf) == "from_scipy(stats.zipf(2))"


def test_moments_of_extreme_order_or_size():
    assert il.Poisson(1000).moment(-1) == inf  # 0 is possible
    assert il.Poisson(3).moment(150) == pytest.approx(float(mp.bell(150, 3)), rel=1e-10)
    assert il.Poisson(1e40).moment(2) == pytest.approx(1e80)
    assert il.Beta(1e15, 1e15).moment(30) == pytest.approx(0.5**30, rel=1e-7, abs=0)


@pytest.mark.parametrize("at", [*np.geomspace(10, 9e5, 25).round(), 24_500, 24_700])
def test_a_second_mode_is_found_wherever_it_is(at):
    law = il.from_density(lambda x: bell(x) + bell(x, at))
    assert law.quantile(0.75) == pytest.approx(at, abs=1e-6)


@pytest.mark.parametrize("start", (0.2 + 3 * il.uniforms(30, rng=1)).round(3))
def test_a_low_step_that_the_scan_sees_is_integrated(start):
    stop = start * 1.008
    law = il.from_density(lambda x: bell(x) * (1 + 0.01 * ((start < x) & (x < stop))))
    area = (1 + 0.01 * (mp.ncdf(stop) - mp.ncdf(start))) * mp.sqrt(2 * mp.pi)
    assert law.area == pytest.approx(float(area), rel=1e-11)


@pytest.mark.parametrize(
    ("f", "support", "area"),
    [
        (lambda x: x**-11 * np.exp(-1 / x), HALF, math.factorial(9)),
        (lambda x: x**3 / (np.exp(x) - 1), HALF, math.pi**4 / 15),
        (lambda x: bell(x, 0, 1e-100), LINE, (2 * math.pi) ** 0.5),
    ],
)
def test_a_formula_may_break_down_once_it_has_faded(f, support, area):
    assert il.from_density(f, support).area == pytest.approx(area, rel=1e-10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: il.from_density(lambda x: x**520 * (1 - x) ** 540, (0, 1)), "underflow"),
        (lambda: il.from_density(lambda x: x**2.5 * np.exp(-x)), "undefined"),
        (lambda: il.from_density(lambda x: np.sqrt(1 - x * x)), "undefined"),
        (lambda: il.from_density(lambda x: np.where(x < 2, x < 1, np.nan), (0, 3)), "undefined"),
        (lambda: il.from_density(lambda x: bell(np.log(x)) / x), "Check support"),
        (
            lambda: il.from_density(lambda x: (1 + x**169 / math.gamma(170)) * np.exp(-x), HALF),
            "overflows",
        ),
        (lambda: il.Normal().truncate(1e12), "low and high"),
        (lambda: il.from_density(bell).truncate(100), "low and high"),
        (lambda: il.from_pmf(lambda j: 6 / (math.pi * j) ** 2), r"p\(0\) is undefined"),
        (lambda: il.grid_posterior(lambda t: 1 / math.sqrt(t), 3, 10), "prior must be finite"),
        (lambda: il.Discrete(itertools.count()), "length of values"),
        (lambda: il.Discrete(range(10**20)), "length of values"),
        (lambda: il.choice(range(10**20), 2), "length of population"),
    ],
)
def test_a_refusal_names_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()
