"""The three ways to check an answer."""

import difflib
from collections.abc import Callable
from typing import Any

from .._arguments import shown
from ..distributions.base import Distribution
from .catalogue import EXERCISES
from .formulas import Quantile
from .samplers import Sampler
from .verdict import Verdict


def check(name: str, answer: Callable[..., Any]) -> Verdict:
    """Check a function against the lessons' exercise of that name.

    >>> check("pareto-sampler", lambda n, a: ...)
    Not attempted yet. Write your function, run its cell, then run this one again.
    """
    if not isinstance(name, str):
        raise TypeError(
            f'name must come first, as in check("pareto-sampler", f), got {shown(name)}.'
        )
    if name not in EXERCISES:
        nearest = difflib.get_close_matches(
            name.lower().replace("_", "-"), EXERCISES, n=1, cutoff=0
        )
        raise ValueError(f"There is no exercise called {name!r}. Did you mean {nearest[0]!r}?")
    return EXERCISES[name].check(answer)


def check_quantile(f: Callable[..., Any], dist: Distribution) -> Verdict:
    """Check that `f(u)` is the quantile function of `dist`.

    >>> from inverse_lab import Uniform
    >>> check_quantile(lambda u: 10 * u, Uniform(0, 10)).passed
    True
    """
    return Quantile("u", [()], _always(dist)).check(f)


def check_sampler(f: Callable[..., Any], dist: Distribution) -> Verdict:
    """Check that `f(n)` returns n independent draws from `dist`.

    A right sampler fails less than once in a million runs.

    >>> from inverse_lab import Uniform, uniforms
    >>> check_sampler(lambda n: uniforms(n) ** 2, Uniform()).passed
    False
    """
    return Sampler("n", [()], _always(dist)).check(f)


def _always(dist: Distribution) -> Callable[[], Distribution]:
    if not isinstance(dist, Distribution):
        raise TypeError(
            f"dist must be a distribution such as il.Exponential(3), got {shown(dist)}."
        )
    return lambda: dist
