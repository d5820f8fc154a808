"""Exercises that ask for a sampler."""

from collections.abc import Callable
from functools import cache
from typing import Any

from ..._arguments import Floats
from ...distributions.closed_forms import Pareto
from ...distributions.counts import NegativeBinomial, Poisson
from ...distributions.numerical import from_density
from ...distributions.special_forms import Gamma
from ..exercise import RATE_FOR_SCALE
from ..samplers import Sampler


def beta_2_2(x: Any) -> Any:
    return 6 * x * (1 - x)


def beta_2_5(x: Any) -> Any:
    return 30 * x * (1 - x) ** 4


def beta_3_2(x: Any) -> Any:
    return 12 * x**2 * (1 - x)


def keeping(rule: Callable[[Floats, Floats, float], Any], returned: int = 0) -> Any:
    """A rejection sampler with the test rule(uniform, density, bound). It returns x, or the uniform."""

    def sampler(u: Floats, density: Callable[[Floats], Floats], bound: float) -> Floats:
        return (u, u[::-1])[returned][rule(u[::-1], density(u), bound)]

    return sampler


SAMPLERS = {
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
            "These draws start at 0, as those of NumPy's pareto do. Ours start at 1.": lambda u, a: (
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
    "rejection-sampler": Sampler(
        "n, density, bound",
        [(beta_2_5, 2.5), (beta_2_2, 1.5), (beta_3_2, 2.0)],
        cache(lambda density, bound: from_density(density, (0, 1))),
        {
            "The heights do not reach the envelope. Multiply the second uniform by the bound.": [
                keeping(lambda v, f, bound: v <= f),
                keeping(lambda v, f, bound: v / bound <= f),
            ],
            "You keep the points above the density. Keep those under it.": keeping(
                lambda v, f, bound: v * bound > f
            ),
            "These draws are uniform, so nothing is being rejected.": lambda u, f, bound: u,
            "You keep the uniform that sets the height. The draw is the proposed x.": keeping(
                lambda v, f, bound: v * bound <= f, returned=1
            ),
            "One uniform serves as both x and its height. They must be independent.": (
                lambda u, f, bound: u[u * bound <= f(u)]
            ),
        },
    ),
    "gamma-from-r": Sampler(
        "n, shape, rate",
        [(2.0, 4.0), (2.0, 0.5), (0.7, 4.0)],
        Gamma,
        {
            RATE_FOR_SCALE: lambda u, shape, rate: Gamma(shape, 1 / rate).quantile(u),
            "That is a shift. SciPy's second parameter is loc, so give the scale by name.": [
                lambda u, shape, rate: Gamma(shape).quantile(u) + 1 / rate,
                lambda u, shape, rate: Gamma(shape).quantile(u) + rate,
            ],
        },
    ),
}
