"""Exercises that ask for some other function with no chance in it."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np
from numpy import log, sqrt
from scipy import linalg, special

from ..._arguments import Floats
from ..exercise import FLAT_PART
from ..formulas import Formula, close
from .quantiles import gapped_cdf

GRID = np.arange(1001) / 1000
LEVELS = np.array([0.08, 0.3, 0.45, 0.9])


def iterated(step: Callable[..., int], first: int = 1) -> Callable[..., list[int]]:
    """n states of x -> step(x, a, c, m), counting the seed as state 0."""

    def states(n: int, seed: int, *constants: int) -> list[int]:
        every = accumulate(range(n), lambda x, _: step(x, *constants), initial=seed)
        return list(every)[first : first + n]

    return states


def congruential(x: int, a: int, c: int, m: int) -> int:
    return (a * x + c) % m


def posterior(theta: Floats, girls: int, births: int, slope: float = 55) -> Floats:
    prior = 0.5 + slope * np.maximum(0, 0.1 - np.abs(theta - 0.485))
    return special.softmax(
        log(prior) + special.xlogy(girls, theta) + special.xlog1py(births - girls, -theta)
    )


def either_slope(way: Callable[..., Any]) -> list[Callable[..., Any]]:
    return [partial(way, slope=slope) for slope in (55, 50)]


def gamma_cdf(x: Any) -> Any:
    return special.gammainc(2.5, x)


def normal_cdf(x: Any) -> Any:
    return special.ndtr(x)


def halving(move_low: Callable[[float, float], bool], stop_at_u: bool = False) -> Any:
    """Bisection, with move_low(F(middle), u) for its test."""

    def solve(cdf: Callable[[float], float], u: float, low: float, high: float) -> float:
        for _ in range(80):
            middle = (low + high) / 2
            if stop_at_u and cdf(middle) == u:
                break
            low, high = (middle, high) if move_low(cdf(middle), u) else (low, middle)
        return middle

    return solve


def on_circle(radius: Callable[[float], float], turn: float = 2 * np.pi) -> list[Any]:
    """Box–Muller with this radius, in each harmless variation: u or 1 - u, cosine or sine first."""

    def pair(flip: bool, order: int, u1: float, u2: float) -> Floats:
        direction = np.array([np.cos(turn * u2), np.sin(turn * u2)])[::order]
        return radius(u1 if flip else 1 - u1) * direction

    return [partial(pair, flip, order) for flip in (False, True) for order in (1, -1)]


def rayleigh(u: float) -> float:
    return sqrt(-2 * log(u))


def exponential_quantile(u: Any) -> Any:
    return -log(1 - np.asarray(u))


def cube(u: Any) -> Any:
    return np.asarray(u) ** 3


FORMULAS = {
    "lcg": Formula(
        "n, seed, a, c, m",
        [
            (10, 1, 5, 3, 16),
            (10, 7, 5, 3, 16),
            (10, 1, 5, 1, 16),
            (6, 1, 65539, 0, 2**31),
            (6, 2026, 69069, 1, 2**32),
        ],
        iterated(congruential),
        {
            "The list starts with the seed. Start with the state that follows it.": iterated(
                congruential, first=0
            ),
            "These are the states divided by m. Return the whole numbers themselves.": (
                lambda n, seed, a, c, m: np.divide(iterated(congruential)(n, seed, a, c, m), m)
            ),
            "The state never moves on. Each step must start from the last one's result.": (
                lambda n, seed, a, c, m: [congruential(seed, a, c, m)] * n
            ),
            "The remainder needs brackets: a * x + c % m means a * x + (c % m).": iterated(
                lambda x, a, c, m: a * x + c % m
            ),
        },
    ),
    "placenta-posterior": Formula(
        "theta, girls, births",
        [
            (GRID, 473, 980),
            (GRID, 437, 980),
            (GRID, 473, 900),
            (GRID[::5], 3, 10),
            (GRID, 2365, 4900),
        ],
        posterior,
        {
            "The prior is missing: this is the likelihood alone, scaled to add up to 1.": partial(
                posterior, slope=0
            ),
            "Girls and boys have changed places. θ is the chance of a girl.": either_slope(
                lambda theta, girls, births, slope: posterior(theta, births - girls, births, slope)
            ),
            "1 − θ is raised to the number of births. It needs the number of boys.": either_slope(
                lambda theta, girls, births, slope: posterior(theta, girls, births + girls, slope)
            ),
        },
        also=[partial(posterior, slope=50)],
        symptoms={
            "The shape is right, but it is not normalised. The probabilities must add up to 1.": (
                lambda got, right: got.sum() > 0 and close(got / got.sum(), right).all()
            ),
            "The likelihood underflows to 0 on a larger study. Add logarithms, and subtract the"
            " largest before you exponentiate.": lambda got, right: not np.nan_to_num(got).any(),
            "These look like logarithms. Exponentiate them before you normalise.": (
                lambda got, right: (got < 0).any()
            ),
        },
    ),
    "bisection": Formula(
        "cdf, u, low, high",
        [
            (gamma_cdf, 0.9, 0.0, 16.0),
            (gamma_cdf, 0.05, 0.0, 16.0),
            (normal_cdf, 0.1, -10.0, 7.0),
            (gapped_cdf, 0.75, 0.0, 4.0),
            (gapped_cdf, 0.5, 0.0, 4.0),
        ],
        halving(lambda f, u: f < u),
        {
            FLAT_PART: halving(lambda f, u: f <= u),
            "F(x) = u is no reason to stop: on a flat part, a smaller x may do as well.": halving(
                lambda f, u: f < u, stop_at_u=True
            ),
            "You keep the wrong half. If F(middle) is below u, the answer lies to the right.": [
                halving(lambda f, u: f > u),
                halving(lambda f, u: f >= u),
            ],
            "That is F(x). Return x itself.": lambda cdf, u, low, high: u,
        },
        symptoms={
            "Close, but the interval is still too wide when you stop. Halve it more often.": (
                lambda got, right: abs(got - right) < 0.05
            )
        },
    ),
    "box-muller": Formula(
        "u1, u2",
        [(0.3, 0.1), (0.3, 0.7), (0.85, 0.1), (0.05, 0.4), (0.6, 0.95)],
        on_circle(rayleigh)[0],
        {
            "The 2 under the root is missing, so the variance is ½.": on_circle(
                lambda u: sqrt(-log(u))
            ),
            "That is the square of the radius. Take its root.": on_circle(lambda u: -2 * log(u)),
            "The angle does not go round the circle. A full turn is 2π.": [
                way for turn in (1, np.pi, 360) for way in on_circle(rayleigh, turn)
            ],
            "Both coordinates are the same. One takes the cosine and the other the sine.": [
                lambda u1, u2, way=way: way(u1, u2)[[0, 0]] for way in on_circle(rayleigh)
            ],
            "The radius and the angle come from the same uniform. They must be independent.": [
                lambda u1, u2, way=way: way(u1, u1) for way in on_circle(rayleigh)
            ],
        },
        also=on_circle(rayleigh)[1:]
        + [lambda u1, u2, way=way: way(u2, u1) for way in on_circle(rayleigh)],
    ),
    "cholesky-normal": Formula(
        "z, mean, cov",
        [
            (np.array(z), np.array(mean), np.array(cov))
            for z, mean, cov in [
                ([1.0, -0.5], [170.0, 70.0], [[100.0, 60.0], [60.0, 144.0]]),
                ([0.3, 2.0], [0.0, 1.0], [[4.0, 1.0], [1.0, 0.5]]),
                ([-1.0, 0.4, 1.5], [1.0, 2.0, 3.0], [[2.0, 1, 0.5], [1, 3, 1], [0.5, 1, 1]]),
            ]
        ],
        lambda z, mean, cov: mean + np.linalg.cholesky(cov) @ z,
        {
            "That is the covariance matrix itself, so the spread comes out squared. Factor it.": (
                lambda z, mean, cov: mean + cov @ z
            ),
            "The factor is transposed. z @ L is not L @ z, and SciPy's cholesky is the upper one.": (
                lambda z, mean, cov: mean + z @ np.linalg.cholesky(cov)
            ),
            "np.sqrt takes the root of each entry. You need a matrix L with L Lᵀ = cov.": (
                lambda z, mean, cov: mean + sqrt(cov) @ z
            ),
            "The mean has not been added.": lambda z, mean, cov: np.linalg.cholesky(cov) @ z,
            "That is the symmetric root. It gives the right law, but it is not the Cholesky factor.": (
                lambda z, mean, cov: mean + linalg.sqrtm(cov) @ z
            ),
        },
    ),
    "antithetic-mean": Formula(
        "quantile, u",
        [(exponential_quantile, LEVELS), (cube, LEVELS), (exponential_quantile, LEVELS[:2])],
        lambda q, u: np.mean([q(u), q(1 - u)]),
        {
            "Only one of each pair is used. Average Q(u) and Q(1 − u).": [
                lambda q, u: np.mean(q(u)),
                lambda q, u: np.mean(q(1 - u)),
            ],
            "Each pair has been added but not halved.": lambda q, u: np.mean(q(u) + q(1 - u)),
            "The draw has been mirrored. Mirror the uniform, and then apply Q.": [
                lambda q, u: 0.5,
                lambda q, u: 0.0,
            ],
            "The uniforms have been averaged, which gives ½. Apply Q first.": lambda q, u: q(0.5),
        },
    ),
}
