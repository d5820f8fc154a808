"""Each family's F, tail and density in mpmath, written from its definition, and random parameters."""

from fractions import Fraction
from functools import singledispatch

import mpmath as mp
import numpy as np

import inverse_lab as il

mp.mp.dps = 400  # enough for 1 - F to mean something down to the smallest float


def decimal(x):
    return mp.mpf(repr(x))


@singledispatch
def exact(dist, x):
    """F(x), and the density or probability at x, for x in the support."""
    raise NotImplementedError


@exact.register
def _(d: il.Uniform, x):
    return (x - d.low) / (mp.mpf(d.high) - d.low), 1 / (mp.mpf(d.high) - d.low)


@exact.register
def _(d: il.Exponential, x):
    return 1 - mp.exp(-d.rate * x), d.rate * mp.exp(-d.rate * x)


@exact.register
def _(d: il.Weibull, x):
    power = (d.rate * x) ** d.shape
    return 1 - mp.exp(-power), d.shape * power / x * mp.exp(-power)


@exact.register
def _(d: il.Pareto, x):
    return 1 - (d.scale / x) ** d.alpha, d.alpha * (d.scale / x) ** d.alpha / x


@exact.register
def _(d: il.Triangular, x):
    a, c, b = map(mp.mpf, (d.low, d.mode, d.high))
    if x <= c and a < c:
        return (x - a) ** 2 / (b - a) / (c - a), 2 * (x - a) / (b - a) / (c - a)
    return 1 - (b - x) ** 2 / (b - a) / (b - c), 2 * (b - x) / (b - a) / (b - c)


def binomial(k, n, p):
    return mp.binomial(n, k) * p**k * (1 - p) ** (n - k)


@exact.register
def _(d: il.NegativeBinomial | il.Geometric, x):
    p = decimal(d.p)
    return 1 - mp.fsum(binomial(k, x, p) for k in range(d.r)), p * binomial(d.r - 1, x - 1, p)


def laws(count, seed):
    """`count` members of every family, over many orders of magnitude."""
    rng = np.random.default_rng(seed)

    def wide(low, high):
        return float(f"{10 ** rng.uniform(low, high):.3g}")

    def chance(low):
        p = wide(low, -0.31)
        return p if rng.random() < 0.6 else float(1 - Fraction(str(p)))

    for _ in range(count):
        low, width = float(rng.choice([0, -1, 1]) * wide(-3, 1)), wide(-1, 6)
        yield il.Uniform(low, low + width)
        yield il.Exponential(wide(-12, 12))
        yield il.Weibull(wide(-8, 8), wide(-1, 2))
        yield il.Pareto(wide(-1, 2), wide(-8, 8))
        yield il.Triangular(low, low + width * rng.choice([0, 1, rng.random()]), low + width)
        yield il.Geometric(chance(-12))
        yield il.NegativeBinomial(round(wide(0, 2)), chance(-9))
