"""Generators, counting methods and normal methods."""

import math
import random
from functools import partial
from itertools import product

import mpmath as mp
import numpy as np
import pytest

from inverse_lab import methods

N = 40_000
MARGIN = math.sqrt(math.log(2 / 1e-6) / (2 * N))  # a right F strays further once in a million


def test_randu_multiplies_by_powers():
    states = methods.lcg(50, 1, 65539, 0, 2**31) * 2**31
    assert states.tolist() == [pow(65539, i, 2**31) for i in range(1, 51)]


def test_a_large_modulus_does_not_wrap():
    a, m = np.uint64(6364136223846793005), 2**64
    assert methods.lcg(9, np.int64(1), a, 0, m)[-1] == pow(int(a), 9, m) / m


def test_mother_of_all_is_a_division_in_base_2_to_the_32():
    """Multiplying with carry writes out the digits x of h / (1 - a(b)), so x (1 - a(b)) = h."""
    b, a, seeds = 2**32, [5115, 1776, 1492, 2111111111], [7]
    for _ in range(5):
        seeds.append((69069 * seeds[-1] + 1) % b)
    *old, carry = seeds[1:]
    h = carry + sum(a[j] * old[3 + i - j] * b**i for j in range(4) for i in range(j + 1))
    divisor = 1 - sum(coefficient * b ** (j + 1) for j, coefficient in enumerate(a))
    x = h * pow(divisor, -1, b**30) % b**30
    assert (methods.mother_of_all(30, 7) * b).tolist() == [x // b**i % b for i in range(30)]


def test_the_mersenne_twister_agrees_with_pythons_own():
    state = [5489]
    for i in range(1, 624):
        state.append((1812433253 * (state[-1] ^ state[-1] >> 30) + i) % 2**32)
    twister = random.Random()
    twister.setstate((3, (*state, 624), None))
    assert methods.mersenne_twister(700, 5489).tolist() == [twister.random() for _ in range(700)]


def binomial(k, trials, p):
    return math.comb(trials, k) * p**k * (1 - p) ** (trials - k)


@pytest.mark.parametrize(
    ("sampler", "pmf"),
    [
        (partial(methods.binomial_by_sum, trials=10, p=0.3), lambda k: binomial(k, 10, 0.3)),
        (partial(methods.trials_until, r=1, p=0.2), lambda k: k and 0.2 * 0.8 ** (k - 1)),
        (partial(methods.trials_until, r=3, p=0.4), lambda k: k and 0.4 * binomial(2, k - 1, 0.4)),
        (
            partial(methods.poisson_by_arrivals, rate=4),
            lambda k: math.exp(-4) * 4**k / math.factorial(k),
        ),
    ],
)
@pytest.mark.parametrize("calls", [1, 100])
def test_counts_have_their_laws(sampler, pmf, calls):
    rng = np.random.default_rng(1)
    x = np.concatenate([sampler(N // calls, rng=rng) for _ in range(calls)])
    shares = np.bincount(x, minlength=30)[:30] / N
    assert np.abs(np.cumsum(shares - [pmf(k) for k in range(30)])).max() < MARGIN


def test_multinomial_rows_have_the_joint_law():
    rows = methods.multinomial(N, 4, [5, 0, 3, 2, 0], rng=1)
    assert (rows.sum(axis=1) == 4).all() and not rows[:, [1, 4]].any()
    for a, b in product(range(5), repeat=2):
        exact = binomial(a, 4, 0.5) * binomial(b, 4 - a, 0.6)
        assert np.mean((rows[:, 0] == a) & (rows[:, 2] == b)) == pytest.approx(exact, abs=0.008)


def test_a_huge_multinomial_needs_no_table():
    rows = methods.multinomial(100, 10**12, [1e308, 1e308], rng=1)
    assert (rows.sum(axis=1) == 10**12).all()
    assert rows[:, 0].std() == pytest.approx(5e5, rel=0.25)


@pytest.mark.parametrize("method", [methods.box_muller, methods.polar, methods.twelve_uniforms])
def test_normals_fit_the_middle_are_independent_and_keep_their_earlier_draws(method):
    z = method(N + 1, rng=1)
    for x in np.linspace(-3, 3, 13):
        assert np.mean(z <= x) == pytest.approx(float(mp.ncdf(x)), abs=MARGIN)
    for power in 1, 2:
        assert abs(np.corrcoef(z[:-1] ** power, z[1:] ** power)[0, 1]) < 4 / math.sqrt(N)
    assert method(7, rng=1).tolist() == z[:7].tolist()
    assert method(0).shape == (0,)


def test_only_twelve_uniforms_have_thin_tails():
    def far(method):
        return np.sum(np.abs(method(10**6, rng=1)) > 3.5) / float(2e6 * mp.ncdf(-3.5))

    assert [far(methods.box_muller), far(methods.polar)] == pytest.approx([1, 1], abs=0.15)
    assert far(methods.twelve_uniforms) < 0.65


def test_normal_vectors_have_their_mean_and_covariance():
    cov = [[4, -1, 0.5], [-1, 1, 0], [0.5, 0, 2]]
    x = methods.multivariate_normal(N, [1, 2, 3], cov, rng=1)
    assert x.mean(axis=0) == pytest.approx([1, 2, 3], abs=0.04)
    assert np.cov(x.T) == pytest.approx(np.array(cov), abs=0.1)


@pytest.mark.parametrize(
    ("method", "arguments", "words"),
    [
        (methods.lcg, (5, 16, 5, 3, 16), "seed must be at most 15"),
        (methods.lcg, (5, 1, 5, 3, 0), "modulus must be"),
        (methods.lcg, (10**9, 1, 5, 3, 16), "use il.uniforms"),
        (methods.mother_of_all, (5, -1), "seed must be"),
        (methods.mersenne_twister, (5, 2**32), "seed must be at most"),
        (methods.binomial_by_sum, (10, 10**9, 0.5), "il.Binomial takes one"),
        (methods.trials_until, (1, 1, 1e-320), "il.NegativeBinomial takes one"),
        (methods.trials_until, (1, 1, 0), "p must be above 0"),
        (methods.poisson_by_arrivals, (10, 1e12), "il.Poisson takes one"),
        (methods.multinomial, (1, 10, [0.5, -0.1]), "weights must be 0 or more"),
        (methods.polar, (2.5,), "n must be a whole number"),
        (methods.multivariate_normal, (1, [0, 0], [[1]]), "cov must be 2 by 2"),
        (methods.multivariate_normal, (1, [0, 0], [[1, 0.5], [0, 1]]), "symmetric"),
        (methods.multivariate_normal, (1, [0, 0], [[1, 2], [2, 1]]), "positive definite"),
    ],
)
def test_bad_input_is_named(method, arguments, words):
    with pytest.raises(ValueError, match=words):
        method(*arguments)
