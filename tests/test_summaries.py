"""Moments, truncation, and parameters too large for a table."""

import math
from math import inf, nan

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import inverse_lab as il

from .references import exact, laws

MOMENTS = [
    (lambda: il.Uniform(-1, 2), {2: 1, 3: 1.25, -1: nan, -2: inf, 0.5: nan}),
    (lambda: il.Uniform(), {-0.5: 2, -1: inf, 0.5: 2 / 3}),
    (lambda: il.Triangular(0, 1, 2), {2: 7 / 6, -1: 2 * math.log(2), -2: inf}),
    (lambda: il.Exponential(2), {3: 0.75, -0.5: (2 * math.pi) ** 0.5, -1: inf}),
    (lambda: il.Weibull(1, 2), {2: 1, 4: 2, -2: inf}),
    (lambda: il.Normal(1, 2), {2: 5, 3: 13, 4: 73, -1: nan, -2: inf}),
    (lambda: il.Cauchy(), {0: 1, 1: nan, 2: inf}),
    (lambda: il.Gamma(3, 2), {2: 3, -1: 1, -3: inf}),
    (lambda: il.Beta(2, 3), {2: 0.2, -1: 4, -2: inf}),
    (lambda: il.Bernoulli(0.3), {5: 0.3, -1: inf}),
    (lambda: il.Binomial(10**9, 0.5), {2: 2.5e17 + 2.5e8}),
    (lambda: il.Poisson(4), {2: 20, 3: 116}),
    (lambda: il.Poisson(1e12), {2: 1e24 + 1e12}),
    (lambda: il.Geometric(0.5), {-1: math.log(2), 2: 6}),
    (lambda: il.Geometric(1e-9), {2: (2 - 1e-9) * 1e18}),
    (lambda: il.Discrete([-1, 2], [1, 3]), {3: 5.75, -1: 0.125}),
    (lambda: il.from_density(lambda x: x**-4, (1, inf)), {1: 1.5, 2: 3, 2.9: 30, 3: inf}),
    (lambda: il.from_density(lambda x: x**-31.0, (1, inf)), {29: 30, 30: inf}),
    (lambda: il.from_density(lambda x: 1 / (1 + x * x)), {1: nan, 2: inf}),
    (lambda: il.from_density(lambda x: np.exp(-((x - 1e4) ** 2) / 2)), {2: 1e8 + 1}),
    (lambda: il.from_cdf(lambda x: 1 - np.exp(-x), (0, inf)), {1: 1, 2: 2}),
    (lambda: il.from_cdf(lambda x: 1 - x**-2, (1, inf)), {1: 2, 2: inf}),
    (lambda: il.from_cdf(lambda x: 0.5 + np.arctan(x) / np.pi), {1: nan}),
    (lambda: il.from_scipy(stats.t(3)), {2: 3, 3: nan, 4: inf}),
    (lambda: il.Pareto(0.5).truncate(1, 100), {1: 10}),
    (lambda: il.Pareto(0.5).truncate(4), {1: inf}),
    (lambda: il.Cauchy().truncate(high=0), {1: -inf}),
    (lambda: il.Normal().truncate(0), {1: (2 / math.pi) ** 0.5, 2: 1}),
    (lambda: il.Exponential().truncate(1000), {1: 1001}),
    (lambda: il.Geometric(0.001).truncate(11), {1: 1010}),
]


@pytest.mark.parametrize(("make", "moments"), MOMENTS)
def test_moments(make, moments):
    law = make()
    assert {k: law.moment(k) for k in moments} == pytest.approx(moments, rel=1e-8, nan_ok=True), law


@pytest.mark.parametrize("law", list(laws(2, seed=5)), ids=repr)
def test_each_variance_formula_agrees_with_the_second_moment(law):
    assert law.var() + law.mean() ** 2 == pytest.approx(law.moment(2), rel=1e-9, abs=0) or (
        isinstance(law, il.Cauchy) and math.isnan(law.var())
    )


def test_variances_do_not_cancel():
    assert il.from_density(lambda x: np.exp(-((x - 1e4) ** 2) / 2)).var() == pytest.approx(
        1, rel=1e-9
    )
    assert il.Empirical([1e9, 1e9 + 2]).var() == 1
    assert il.Weibull(1, 1e8).var() == pytest.approx(math.pi**2 / 6e16, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("law", "low", "high"),
    [
        (il.Normal(), -1, 2),
        (il.Normal(), 10, 11),
        (il.Normal(), -inf, -12),
        (il.Normal(), 40, inf),
        (il.Normal(), -41, -40),
        (il.Normal(), 1, 1.00001),
        (il.Exponential(), 800, 801),
        (il.Weibull(1, 2), 30, inf),
        (il.Gamma(3), 900, inf),
        (il.Pareto(5), 1e80, 1e81),
        (il.Beta(2, 2), 0.9, 5),
        (il.Poisson(3), 0.5, inf),
        (il.Poisson(3), 30, inf),
        (il.Poisson(3), 300, 400),
        (il.Poisson(3), 300, inf),
        (il.Binomial(2000, 0.5), 0, 10),
        (il.Geometric(1e-9), 1e9, 1e9 + 5),
    ],
)
def test_truncation_is_exact_far_in_a_tail(law, low, high):
    discrete = hasattr(law, "pmf")

    def F(x):
        return (
            0
            if x < law.support[0] or x == -inf
            else 1
            if x >= law.support[1]
            else exact(law, mp.mpf(x))[0]
        )

    cut = law.truncate(low, high)
    with mp.workdps(700):
        start = F(math.ceil(low) - 1 if discrete else low)
        mass = F(high) - start
        for u in 0.001, 0.3, 0.9:
            x = cut.quantile(u)
            reached = float((F(x) - start) / mass)
            assert low <= x <= high and cut.cdf(x) == pytest.approx(reached, abs=1e-10)
            assert (
                (F(x - 1) - start) / mass < u <= reached if discrete else abs(reached - u) < 1e-10
            )


def test_truncation_includes_its_ends_and_refuses_an_empty_window():
    die = il.Discrete(range(1, 7))
    assert die.truncate(2, 4).cdf([2, 3]).tolist() == [1 / 3, 2 / 3]
    assert il.Normal().truncate(0).truncate(high=1).support == (0, 1)
    for law, low, high in (
        (die, 2.1, 2.9),
        (il.Poisson(1), 0.1, 0.9),
        (il.Normal(), 1, 1),
        (die, 4, 2),
        (die, 7, 9),
    ):
        with pytest.raises(ValueError, match="low and high must"):
            law.truncate(low, high)


def test_the_gamma_tail_is_right_where_scipy_is_not():
    for shape, sigmas in (1e5, -5), (1e5, 12), (1e7, -4.6), (1e7, 4.6), (1e7, -20):
        x = shape + sigmas * shape**0.5
        below = exact(il.Gamma(shape), mp.mpf(x))[0]
        got = il.Gamma(shape).cdf(x), il.Gamma(shape).sf(x)
        assert got == pytest.approx((float(below), float(1 - below)), rel=1e-11, abs=0)
        assert il.Gamma(shape).quantile(min(got), upper=sigmas > 0) == pytest.approx(x, rel=1e-13)


def test_huge_parameters_need_no_table_and_never_wrap():
    assert il.Poisson(1e15).median() == 10**15
    assert il.Binomial(10**15 + 1, 0.5).median() == 5 * 10**14
    assert il.Poisson(1e12).pmf(1e12) == pytest.approx((2 * math.pi * 1e12) ** -0.5, rel=1e-11)
    for law in (
        il.Geometric(1e-18),
        il.Geometric(1e-30),
        il.NegativeBinomial(3, 1e-19),
        il.Poisson(1e20),
    ):
        x = law.sample(67_000, rng=1)
        assert x.dtype == float and x.min() > 0 and x.mean() == pytest.approx(law.mean(), rel=0.03)
    assert il.Discrete([1, 2**63, 2**70]).quantile([0.5, 1]).tolist() == [2.0**63, 2.0**70]
    with pytest.raises(ValueError, match="points must be at most"):
        il.grid_posterior(lambda t: 1, 1, 2, points=10**9)
    with pytest.raises(ValueError, match="at most 10,000,000"):
        il.Discrete(range(10**12))
