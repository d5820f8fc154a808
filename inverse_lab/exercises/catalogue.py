"""The lessons' exercises. To recognise another mistake, add its message and a function that makes it."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import special

from .._arguments import Floats
from ..distributions.closed_forms import Exponential, Pareto, Triangular, Weibull
from ..distributions.counts import NegativeBinomial, Poisson
from ..distributions.numerical import from_cdf
from ..distributions.tables import Discrete
from .exercise import Exercise
from .formulas import Formula, Quantile, close
from .samplers import Sampler

log, sqrt = np.log, np.sqrt

RATE_FOR_SCALE = (
    "The rate has been used as a scale, or mean. A higher rate must give shorter waits."
)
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


def posterior(theta: Floats, girls: int, births: int, slope: float = 55) -> Floats:
    prior = 0.5 + slope * np.maximum(0, 0.1 - np.abs(theta - 0.485))
    return special.softmax(
        log(prior) + special.xlogy(girls, theta) + special.xlog1py(births - girls, -theta)
    )


def either_slope(way: Callable[..., Any]) -> list[Callable[..., Any]]:
    return [partial(way, slope=slope) for slope in (55, 50)]


@cache
def gapped() -> Any:
    return from_cdf(lambda z: np.minimum(z, 1) ** 2 / 2 + np.maximum(z - 3, 0) / 2, (0, 4))


GRID = np.arange(1001) / 1000

EXERCISES: dict[str, Exercise] = {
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
            "That is the wrong end of the flat part. Q(u) is the smallest x with F(x) ≥ u.": (
                lambda u: np.where(u < 0.5, rise(u), 2 * u + 2)
            ),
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
    "pareto-sampler": Sampler(
        "n, a",
        [(3.0,), (0.5,), (1.3,)],
        Pareto,
        {
            "The exponent has the wrong sign: every draw is below 1.": lambda u, a: u ** (1 / a),
            "The exponent has α where it needs 1/α. Solve F(x) = u again.": [
                lambda u, a: u**-a,
                lambda u, a: u**a,
            ],
            "These draws start at 0, as NumPy's `pareto` does. Ours start at 1.": lambda u, a: (
                u ** (-1 / a) - 1
            ),
            "That exponent belongs to the density. Invert F instead.": lambda u, a: (
                u ** (-1 / (a + 1))
            ),
            "The exponent needs brackets: x ** -1 / a means (x ** -1) / a.": lambda u, a: 1 / u / a,
            "You have applied the formula for F itself. Its inverse is needed.": lambda u, a: (
                1 - u**-a
            ),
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
    "negative-binomial-sampler": Sampler(
        "n, r, p",
        [(3, 0.4), (3, 0.8), (1, 0.4), (7, 0.3)],
        NegativeBinomial,
        {
            "You are counting failures, as R and NumPy do. Count all the trials, successes included.": (
                lambda u, r, p: NegativeBinomial(r, p).quantile(u) - r
            ),
            "p and 1 − p have changed places. p is the chance of a success.": [
                lambda u, r, p: NegativeBinomial(r, 1 - p).quantile(u),
                lambda u, r, p: NegativeBinomial(r, 1 - p).quantile(u) - r,
            ],
            "Off by one: you wait for r + 1 successes.": lambda u, r, p: NegativeBinomial(
                r + 1, p
            ).quantile(u),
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
    "poisson-arrivals": Sampler(
        "n, rate",
        [(4.0,), (0.7,), (9.0,)],
        Poisson,
        {
            "The arrival that comes after time 1 has been counted too.": lambda u, rate: (
                Poisson(rate).quantile(u) + 1
            ),
            RATE_FOR_SCALE: [
                lambda u, rate: Poisson(1 / rate).quantile(u),
                lambda u, rate: Poisson(1 / rate).quantile(u) + 1,
            ],
        },
    ),
}
