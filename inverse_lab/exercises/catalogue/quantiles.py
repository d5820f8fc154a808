"""Exercises that ask for a quantile function."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy import log, sqrt
from scipy.special import ndtr, ndtri

from ..._arguments import Floats
from ...distributions.closed_forms import Exponential, Triangular, Weibull
from ...distributions.numerical import from_cdf
from ...distributions.special_forms import Normal
from ...distributions.tables import Discrete
from ..exercise import FLAT_PART, RATE_FOR_SCALE
from ..formulas import Quantile

LOST_MINUS = "A minus sign is lost. The logarithm of a number below 1 is negative."
BRANCHES = "The two branches are the wrong way round. Which formula serves the small u?"
FIRST_BRANCH = (
    "The first branch serves every u. The test must compare u with F at the join, not with x."
)
ONE_BRANCH = (
    "u and 1 − u are swapped in a branch's formula but not in the test that chooses it. Within a"
    " branch, u is no longer uniform on (0, 1), so that changes the law."
)


def split(
    lower: Callable[[Floats], Any], upper: Callable[[Floats], Any]
) -> Callable[[Floats], Any]:
    """Two branches that meet at 1/2. The nan there lets a student's test be either < or <=."""
    return lambda u: np.select([u < 0.5, u > 0.5], [lower(u), upper(u)], np.nan)


def rise(u: Floats) -> Floats:
    return sqrt(2 * u)


def fall(u: Floats) -> Floats:
    return 2 - sqrt(2 * (1 - u))


def first_reaching(u: Floats, probs: Floats) -> Floats:
    reached = probs >= u[:, None]
    return np.where(reached.any(axis=1), reached.argmax(axis=1), np.nan)


def indices(probs: Floats) -> Discrete:
    return Discrete(range(len(probs)), probs)


def gapped_cdf(z: Any) -> Any:
    return np.minimum(z, 1) ** 2 / 2 + np.maximum(z - 3, 0) / 2


@cache
def gapped() -> Any:
    return from_cdf(gapped_cdf, (0, 4))


QUANTILES = {
    "exponential-quantile": Quantile(
        "u, rate",
        [(3.0,), (0.4,), (1.0,), (25.0,)],
        Exponential,
        {
            RATE_FOR_SCALE: lambda u, rate: -log(1 - u) * rate,
            LOST_MINUS: lambda u, rate: log(1 - u) / rate,
            "The logarithm must be the natural one, np.log.": lambda u, rate: (
                -np.log10(1 - u) / rate
            ),
            "The rate is inside the logarithm. Take logarithms first, and then deal with the rate.": (
                lambda u, rate: -log((1 - u) / rate)
            ),
        },
    ),
    "weibull-quantile": Quantile(
        "u, rate, shape",
        [(2.0, 3.0), (0.4, 3.0), (2.0, 0.7), (5.0, 1.5)],
        Weibull,
        {
            RATE_FOR_SCALE: lambda u, rate, shape: (-log(1 - u)) ** (1 / shape) * rate,
            "The power is the shape itself. What undoes raising to that power?": (
                lambda u, rate, shape: (-log(1 - u)) ** shape / rate
            ),
            "The exponent has the wrong sign.": lambda u, rate, shape: (
                (-log(1 - u)) ** (-1 / shape) / rate
            ),
            "The rate is inside the root. In F the power applies to the product of rate and x.": (
                lambda u, rate, shape: (-log(1 - u) / rate) ** (1 / shape)
            ),
            "The exponent needs brackets: a ** 1 / b means (a ** 1) / b.": (
                lambda u, rate, shape: -log(1 - u) / shape / rate
            ),
            "The rate and the shape have changed places.": lambda u, rate, shape: Weibull(
                shape, rate
            ).quantile(u),
        },
    ),
    "triangular-quantile": Quantile(
        "u",
        [()],
        lambda: Triangular(0, 1, 2),
        {
            ONE_BRANCH: [
                split(rise, lambda u: fall(1 - u)),
                split(lambda u: rise(1 - u), fall),
                split(lambda u: rise(1 - u), lambda u: fall(1 - u)),
            ],
            "That is the wrong root of the quadratic. Every x must lie between 0 and 2.": [
                split(rise, lambda u: 4 - fall(u)),
                split(lambda u: -rise(u), fall),
            ],
            BRANCHES: split(fall, rise),
            FIRST_BRANCH: rise,
        },
    ),
    "gapped-quantile": Quantile(
        "u",
        [()],
        gapped,
        {
            FLAT_PART: (lambda u: np.where(u < 0.5, rise(u), 2 * u + 2)),
            "The second piece has forgotten the probability that lies before the gap.": split(
                rise, lambda u: 2 * u + 3
            ),
            "The second piece starts at 1, so the gap has been closed up.": split(
                rise, lambda u: 2 * u
            ),
            BRANCHES: split(lambda u: 2 * u + 2, rise),
            FIRST_BRANCH: rise,
        },
    ),
    "discrete-inversion": Quantile(
        "u, probs",
        [
            (np.array(p),)
            for p in (
                [0.1, 0.2, 0.4, 0.3],
                [0.6, 0.3, 0.1],
                [0.4, 0.1, 0.2, 0.05, 0.25],
                [0, 0.3, 0, 0.7],
            )
        ],
        indices,
        {
            "Off by one: the index is 1 too high. The first value has index 0.": lambda u, p: (
                indices(p).quantile(u) + 1
            ),
            "Off by one: the index is 1 too low. Return the first j whose sum reaches u.": [
                lambda u, p: indices(p).quantile(u) - 1,
                lambda u, p: np.maximum(indices(p).quantile(u) - 1, 0),
            ],
            "The probabilities are not accumulated. Compare u with their running sum, not with each alone.": [
                first_reaching,
                lambda u, p: np.sum(p < u[:, None], axis=1),
                lambda u, p: [np.searchsorted(p, one) for one in u],
            ],
            "That is the probability of the value. Return its index.": lambda u, p: p[
                indices(p).quantile(u)
            ],
        },
    ),
    "normal-tail-quantile": Quantile(
        "u, a",
        [(2.0,), (0.5,), (9.0,), (30.0,)],
        lambda a: Normal().truncate(a),
        {
            "Right on paper, but far out F(a) rounds to 1. Work with the tail 1 − F throughout.": (
                lambda u, a: ndtri(ndtr(a) + u * (1 - ndtr(a)))
            ),
            "This is the lower tail. A tail probability needs the upper quantile.": (
                lambda u, a: ndtri((1 - u) * ndtr(-a))
            ),
            "Draws below a have been moved up to a. They must not occur at all.": (
                lambda u, a: np.maximum(a, ndtri(u))
            ),
            "A shifted normal is not a normal's tail, which falls ever faster as a grows.": [
                lambda u, a: a + ndtri(u),
                lambda u, a: a + ndtri((1 + u) / 2),
            ],
        },
    ),
}
