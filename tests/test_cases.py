"""Worked examples, and edges where established libraries have gone wrong.

Expected values come from closed forms, exact fractions or mpmath.
"""

import math
from math import inf, nan

import numpy as np
import pytest
from scipy import stats

import inverse_lab as il


def gapped(z):
    return np.where(z <= 1, z, np.where(z >= 3, 0.5, 0.0))


def tent(slope):
    return lambda t: 0.5 + slope * np.maximum(0, 0.1 - np.abs(t - 0.485))


def agree(got, expected, rtol=1e-12, atol=0.0):
    assert np.shape(got) == np.shape(expected)
    np.testing.assert_allclose(np.asarray(got, float), np.asarray(expected, float), rtol, atol)


def test_worked_examples():
    agree(il.Exponential(rate=3).quantile(0.451), 0.19988561249086886)
    agree(il.Weibull(rate=2, shape=3).quantile(0.5), math.log(2) ** (1 / 3) / 2)
    agree(il.Triangular(0, 1, 2).quantile([0.4, 0.875]), [math.sqrt(0.8), 1.5])
    agree(il.Uniform(2, 3).mean(), 2.5)
    agree(il.Pareto(alpha=0.5).quantile(0.75), 16)
    agree(il.Pareto(alpha=3, scale=2).quantile([0, 0.875]), [2, 4])
    agree([il.Pareto(alpha=a).mean() for a in (0.5, 1, 1.5, 3)], [inf, inf, 3, 1.5])
    agree([il.Pareto(alpha=3).moment(k) for k in (-1, 2, 3)], [0.75, 3, inf])
    agree(il.Pareto(alpha=2).var(), inf)
    agree(il.Bernoulli(p=0.3).quantile([0.7, 0.71]), [0, 1])
    agree(
        il.Discrete([1, 2, 3, 4, 5], [0.4, 0.1, 0.2, 0.05, 0.25]).quantile(
            [0.4, 0.5, 0.7, 0.75, 0.76]
        ),
        [1, 2, 3, 4, 5],
    )
    agree([il.NegativeBinomial(r=10, p=p).mean() for p in (0.1, 0.5, 0.9)], [100, 20, 100 / 9])
    agree([il.NegativeBinomial(r=10, p=p).var() for p in (0.1, 0.5, 0.9)], [900, 20, 100 / 81])
    agree(il.NegativeBinomial(r=10, p=0.1).quantile([0.025, 0.5, 0.975]), [51, 97, 167])
    agree(il.NegativeBinomial(r=3, p=0.5).pmf([2, 3, 4, 4.5]), [0, 0.125, 0.1875, 0])
    agree(il.Geometric(p=0.5).quantile([0.5, 0.75, 0.76]), [1, 2, 3])
    agree(
        il.grid_posterior(tent(55), successes=473, trials=980).mean(),
        0.4829898411,
        rtol=0,
        atol=1e-9,
    )
    agree(
        il.grid_posterior(tent(55), successes=473, trials=980).quantile([0.025, 0.5, 0.975]),
        [0.454, 0.483, 0.512],
    )
    agree(
        il.grid_posterior(tent(55), successes=473, trials=980).cdf([0.484, 0.485]),
        [0.5395777378, 0.5676246144],
        rtol=0,
        atol=1e-9,
    )
    agree(il.grid_posterior(tent(50), successes=437, trials=980).interval(0.95), [0.419, 0.480])
    agree(il.grid_posterior(tent(50), successes=437, trials=980).median(), 0.449)


def test_one_uniform_a_draw():
    assert np.array_equal(
        il.Pareto(alpha=0.5).sample(70_000, rng=1),
        il.Pareto(alpha=0.5).quantile(il.uniforms(70_000, rng=1)),
    )
    assert np.array_equal(
        il.Poisson(rate=4).sample(10, rng=1), il.Poisson(rate=4).sample(100_000, rng=1)[:10]
    )


def test_steps_and_decimals():
    agree(
        il.Discrete([-1, 2.5, 4], [0.6, 0.3, 0.1]).quantile([0.6, 0.63, 0.9, 0.91]),
        [-1, 2.5, 2.5, 4],
    )
    agree(
        il.Discrete(range(1, 7), [1 / 6] * 6).quantile([k / 6 for k in range(1, 7)]),
        [1, 2, 3, 4, 5, 6],
    )
    agree(il.Discrete(range(7), [1 / 7] * 7).quantile(1 - 2**-53), 6)
    agree(il.Empirical(range(100)).quantile([0.07, 0.14, 0.28, 0.55]), [6, 13, 27, 54])
    agree(il.Discrete([3, 1, 3, 2], [1, 1, 1, 1]).pmf([1, 2, 3]), [0.25, 0.25, 0.5])
    agree(il.Discrete([1, 2, 3], [0, 1, 0]).quantile([0, 0.5, 1]), [2, 2, 2])
    agree(
        il.Geometric(p=0.1).quantile(il.Geometric(p=0.1).cdf(np.arange(1, 200))), np.arange(1, 200)
    )
    agree(il.Binomial(trials=6041, p=0.995).quantile(0.05), 6002)
    agree(
        il.Poisson(rate=5).quantile(np.arange(17) / 16),
        [0, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 6, 7, 8, 9, inf],
    )


def test_far_tails_and_large_parameters():
    agree(il.Exponential(rate=1).quantile(1e-20), 1e-20)
    agree(il.Cauchy().quantile([0, 1e-20, 1]), [-inf, -3.183098861837907e19, inf])
    agree(il.Pareto(alpha=2).quantile(1e-40, upper=True), 1e20)
    agree(il.Poisson(rate=3).quantile(1e-20, upper=True), 30)
    agree(il.Poisson(rate=604800).median(), 604800)
    agree(il.NegativeBinomial(r=2000, p=0.3).median(), 6666)
    agree(il.Geometric(p=1e-9).median(), 693147181)
    agree(il.Normal().truncate(10, 11).median(), 10.0684093695476, rtol=1e-10)
    agree(
        il.grid_posterior(tent(50), successes=874, trials=1960).quantile([0.025, 0.5, 0.975]),
        [0.426, 0.448, 0.470],
    )


def test_degenerate_parameters():
    agree(il.Binomial(trials=4, p=1).quantile([0, 0.3]), [4, 4])
    agree(il.NegativeBinomial(r=10, p=1).quantile(0.3), 10)
    agree(il.Triangular(0, 1, 1).cdf([0.5, 1]), [0.25, 1])
    agree(il.grid_posterior(lambda t: 1, successes=0, trials=0).mean(), 0.5)
    agree(len(il.Exponential().sample(0)), 0)
    agree(len(il.Exponential().sample(1e4)), 10000)


def test_users_own_functions():
    agree(il.from_density(lambda x: 4 * x**3, (0, 1)).quantile(0.0625), 0.5, rtol=0, atol=1e-9)
    agree(
        il.from_density(gapped, (0, 4)).quantile([0.125, 0.499, 0.75]),
        [0.5, math.sqrt(0.998), 3.5],
        rtol=0,
        atol=1e-8,
    )
    agree(il.from_density(gapped, (0, 4), breaks=[1, 3]).quantile(0.5), 1, rtol=0, atol=1e-8)
    agree(
        il.from_density(lambda x: x if x < 1 else 2 - x, (0, 2)).quantile(0.4),
        math.sqrt(0.8),
        rtol=0,
        atol=1e-9,
    )
    agree(il.from_density(lambda x: np.exp(-x * x / 2)).area, math.sqrt(2 * math.pi), rtol=1e-9)
    agree(
        il.from_density(lambda x: math.exp(-x * x / 2)).quantile(0.975),
        1.959963984540054,
        rtol=0,
        atol=1e-8,
    )
    agree(
        il.from_density(lambda x: x**-0.5 * np.exp(-x), (0, inf)).quantile(0.01),
        7.854392895485099e-05,
        rtol=1e-7,
    )
    agree(il.from_density(lambda x: x**-1.5, (1, inf)).quantile(0.99), 10000, rtol=1e-7)
    agree(
        il.from_density(lambda x: x**473 * (1 - x) ** 507, (0, 1)).mean(),
        474 / 982,
        rtol=0,
        atol=1e-9,
    )
    agree(il.from_density(lambda x: np.exp(-((x - 100) ** 2) / 2)).median(), 100, rtol=0, atol=1e-8)
    agree(
        il.from_density(lambda x: np.exp(-x * x / 2) + np.exp(-((x - 50) ** 2) / 2)).quantile(
            [0.25, 0.75]
        ),
        [0, 50],
        rtol=0,
        atol=1e-8,
    )
    agree(il.from_cdf(lambda x: (np.clip(x, 0, 1) + np.clip(x - 2, 0, 1)) / 2).median(), 1)
    agree(
        il.from_cdf(lambda x: np.where(x < 0, 0, 1 - 0.7 * np.exp(-x))).quantile([0.1, 0.3, 0.65]),
        [0, 0, math.log(2)],
        rtol=0,
        atol=1e-12,
    )
    agree(
        il.from_pmf(lambda j: math.comb(j - 1, 9) * 0.1**10 * 0.9 ** (j - 10), start=10).median(),
        97,
    )
    agree(il.from_scipy(stats.chi2(2)).median(), 2 * math.log(2))


def test_weighted_sampling():
    agree(il.choice([34], size=3, replace=True), [34, 34, 34])
    agree(sorted(il.choice([5, 6, 7], rng=1)), [5, 6, 7])
    with pytest.raises(ValueError):
        il.choice([1, 2, 3], size=2, weights=[1, 0, 0])


def test_refusals():
    with pytest.raises(ValueError):
        il.Pareto(alpha=0)
    with pytest.raises(ValueError):
        il.Exponential(rate=nan)
    with pytest.raises(ValueError):
        il.NegativeBinomial(r=2.5, p=0.5)
    with pytest.raises(ValueError):
        il.Exponential().quantile(2)
    with pytest.raises(ValueError):
        il.Exponential().sample(-1)
    with pytest.raises(ValueError):
        il.Exponential().sample(10**12)
    with pytest.raises(ValueError):
        il.Discrete([1, 2], [1, -1])
    with pytest.raises(ValueError):
        il.Empirical([1.0, nan])
    with pytest.raises(ValueError):
        il.grid_posterior(tent(55), successes=981, trials=980)
    with pytest.raises(ValueError):
        il.from_density(lambda x: 1 / x, (1, inf))
    with pytest.raises(ValueError):
        il.from_density(np.sin, (0, 5))
    with pytest.raises(ValueError):
        il.from_cdf(lambda x: np.exp(-x), (0, inf))
    with pytest.raises(ValueError):
        il.rejection_sample(il.Beta(2, 2), il.Uniform(), bound=1, n=1000, rng=1)
