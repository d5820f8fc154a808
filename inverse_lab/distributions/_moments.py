"""Moments that have no formula, by numerical integration."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from .._arguments import Floats
from ._quadrature import DivergesError, NothingFoundError, integrate
from ._scan import Function


def _area(f: Function, low: float, high: float, breaks: Sequence[float], **options: float) -> float:
    if not low + 64 * options.get("closest", 0) < high:
        return 0.0
    try:
        return integrate(f, (low, high), breaks, **options).area
    except DivergesError:
        return math.inf
    except NothingFoundError:
        return 0.0


def _signed(below: float, above: float, k: float) -> float:
    """Both sides together. Infinities of opposite signs give nan, as an undefined moment should."""
    return above - below if k % 2 else above + below


def from_heights(
    f: Function, support: tuple[float, float], breaks: Sequence[float], k: float, about: float
) -> float:
    """The integral of (x - about)**k f(x)."""
    low, high = support
    sides = (low, min(about, high)), (max(about, low), high)
    below, above = (_area(f, *side, breaks, power=k, about=about) for side in sides)
    return _signed(below, above, k)


def from_quantiles(
    quantile: Callable[[Floats], Floats], middle: float, k: float, about: float, grain: float
) -> float:
    """The integral of (Q(u) - about)**k, where Q passes `about` at u = `middle`.

    An F that was computed in floats says nothing of u within 1e-16 of an end. So u is moved to
    (1, 2), where floats are that far apart throughout, and the last 1e-10 is extrapolated.
    `grain` is the rounding error of that F.
    """

    def size(v: Floats) -> Floats:
        return np.abs(quantile(v - 1) - about) ** k

    sides = (1, 1 + middle), (1 + middle, 2)
    options = {"closest": 2.0**-33, "blur": min(grain * 2**33, 0.25)}
    below, above = (_area(size, low, high, (), **options) for low, high in sides)
    return _signed(below, above, k)
