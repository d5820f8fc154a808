"""Distributions from a user's own density or distribution function."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import Floats, reals, shown, vectorised, whole
from . import _moments, _scan
from ._cubics import Cubics, shortcut
from ._decimals import complements, in_parts
from ._guide import guided
from ._inverse import BULK, Inverse, invert
from ._quadrature import Integral, integrate
from ._scan import Function, checked_support
from ._search import bisect
from .base import Continuous, Distribution, Formula, piecemeal

_PROMISED = 1e-10


def from_density(
    f: Callable[[Any], Any],
    support: tuple[float, float] = (-math.inf, math.inf),
    breaks: ArrayLike = (),
) -> "FromDensity":
    """The law whose density is proportional to `f` on `support`.

    `.area` is the integral of `f`, and `.error` an estimate of the largest |F(Q(u)) - u|; a warning
    says if that is above 1e-10. A spike too narrow for the scan of `f` is missed, unless its place
    is in `breaks`.

    >>> law = from_density(lambda x: x**3, (0, 1))
    >>> round(law.area, 12), round(law.quantile(0.0625), 9)
    (0.25, 0.5)
    """
    low, high = checked_support(support)
    places = reals("breaks", breaks).astype(float).ravel().tolist()
    whole("The number of breaks", len(places), most=1000)
    if not all(low <= place <= high for place in places):
        raise ValueError(
            f"breaks must lie in the support ({low:g}, {high:g}), got {shown(breaks)}."
        )
    law = tabulated(vectorised("f", f, probing=True), (low, high), places)
    if law.error > _PROMISED:
        warnings.warn(
            f"|F(Q(u)) - u| may reach {law.error:.1g}, not {_PROMISED:g}: floating point cannot"
            " follow f more closely. If f has a pole, move it to 0, where floats are densest.",
            stacklevel=2,
        )
    return law


def tabulated(f: Function, support: tuple[float, float], breaks: list[float]) -> "FromDensity":
    integral = integrate(f, support, breaks)
    inverse = invert(integral)
    cubics = shortcut(inverse)
    error = float(integral.error + inverse.error + cubics.error)
    return FromDensity(integral.area, error, f, breaks, integral, inverse, cubics)


@dataclass(frozen=True, eq=False, repr=False)
class FromDensity(Continuous):
    """F is a table of polynomials that fit the integral of f, and Q a table that fits its inverse.

    For most u, a copy of Q on equal cells saves the search of that table.
    """

    area: float
    error: float
    _f: Function
    _breaks: list[float]
    _integral: Integral
    _inverse: Inverse
    _cubics: Cubics
    _parent: Distribution | None = None  # the law that this is part of, which reaches further out

    def __repr__(self) -> str:
        low, high = self.support
        return f"<Density on ({low:g}, {high:g}): area {self.area:.6g}, error below {max(self.error, _PROMISED):.1g}>"

    @property
    def support(self) -> tuple[float, float]:
        return self._integral.support

    def _pdf(self, x: Floats) -> Floats:
        return np.fmax(self._f(x), 0) / self.area

    def _cdf(self, x: Floats) -> Floats:
        return self._integral.below(x)

    def _sf(self, x: Floats) -> Floats:
        return self._integral.above(x)

    def _quantile(self, u: Floats, interval: Formula | None = None) -> Floats:
        x = self._cubics(u)
        rest = np.flatnonzero(np.isnan(x))  # in a tail, or near a jump or a kink
        x[rest] = self._looked_up(u[rest], interval or self._inverse.interval)
        return x

    def _looked_up(self, u: Floats, interval: Formula) -> Floats:
        x = self._inverse(u, interval(u.copy()))
        if u.size and (u.min() < BULK or u.max() > 1 - BULK):
            x[u < BULK] = self._far_out(u[u < BULK], upper=False)
            x[u > 1 - BULK] = self._far_out(1 - u[u > 1 - BULK], upper=True)
        return x.clip(*self.support, out=x)

    def _upper_quantile(self, u: Floats) -> Floats:
        x = self._quantile(np.minimum(1 - u, 1 - BULK))
        x[u < BULK] = self._far_out(u[u < BULK], upper=True)
        return x

    def _far_out(self, tail: Floats, upper: bool) -> Floats:
        """Solve for a tiny tail probability within its panel, which keeps its relative accuracy."""
        table = self._integral
        i = np.searchsorted(-table.right, -tail) if upper else np.searchsorted(table.left, tail)
        reached = (
            (lambda x, u: table.above(x) <= u) if upper else (lambda x, u: table.below(x) >= u)
        )
        return bisect(reached, tail, table.edges[i - 1], table.edges[i])

    def _inverter(self, n: int) -> Formula:
        inverse = self._inverse
        return partial(self._quantile, interval=guided(inverse.interval, inverse.tops, n))

    def mean(self) -> float:
        """From the table, unless a tail reaches so far that it needs an integral of its own."""
        with np.errstate(all="ignore"):
            parts = self._integral.first_moments()
            light = np.abs(self._integral.edges).max() < 300 * np.abs(parts).sum() < math.inf
        return float(parts.sum()) if light and self.error <= _PROMISED else super().mean()

    def _moment(self, k: float, about: float = 0.0) -> float:
        return _moments.from_heights(self._f, self.support, self._landmarks, k, about) / self.area

    @property
    def _landmarks(self) -> list[float]:
        return [*self._breaks, self.median()]

    def _truncate(self, low: float, high: float) -> Distribution:
        from .truncated import afresh  # which itself needs this class

        if self._parent:
            return self._parent.truncate(low, high)
        return afresh(self._f, low, high, self._breaks)


def from_cdf(
    F: Callable[[Any], Any], support: tuple[float, float] = (-math.inf, math.inf)
) -> "FromCdf":
    """The law with distribution function `F`, which may have jumps and flat parts.

    Q(u) is the smallest float x with F(x) >= u, found by bisection.

    >>> wait = from_cdf(lambda x: 1 - 0.75 * math.exp(-x), (0, math.inf))
    >>> wait.quantile(0.25), round(wait.quantile(0.625), 6)
    (0.0, 0.693147)
    """
    return _from_cdf(vectorised("F", F, probing=True), *checked_support(support))


def _from_cdf(F: Function, low: float, high: float) -> "FromCdf":
    ends = [end for end in (low, high) if math.isfinite(end)]
    x = np.unique([*_scan.points(low, high, ends, spacing=0.02), *ends, *[0.0] * (low < 0 < high)])
    y = F(x)
    known = ~np.isnan(y)
    # An overflow inside F is harmless once F has reached 0 or 1. The checks below see to that.
    if not known.any() or not known[known.argmax() : len(x) - known[::-1].argmax()].all():
        raise ValueError(
            f"F must be a number, but F({x[~known][np.abs(x[~known]).argmin()]:g}) is undefined."
        )
    x, y = x[known], y[known]
    start = np.flatnonzero((np.abs(y) < 1e-300) & (x < -_scan.FAR)).max(initial=0)
    stop = np.flatnonzero((np.abs(y - 1) < 1e-15) & (x > _scan.FAR)).min(initial=len(x))
    x, y = x[start : stop + 1], y[start : stop + 1]
    for faults, rule in [
        ((y < -1e-9) | (y > 1 + 1e-9), "lie between 0 and 1"),
        (y < np.maximum.accumulate(y) - 1e-9, "never decrease"),
        ((x == x[-1]) & (y < 1 - 1e-9), "rise to 1 at the top of the support"),
        ((x == x[0]) & (y > 1e-9) & (low == -math.inf), "start from 0"),
    ]:
        if faults.any():
            i = np.flatnonzero(faults)[np.abs(np.abs(x[faults]) - 1).argmin()]
            raise ValueError(f"F must {rule}, but F({x[i]:g}) = {y[i]:.10g}. Check F and support.")
    law = FromCdf(F, x, np.maximum.accumulate(y.clip(0, 1)), (low, high))

    # Report the true ends of the support where F reaches 0 or 1 in earnest, not by rounding.
    first, middle, last = law.quantile([5e-324, 0.5, 1 - 2**-53]).tolist()
    if law.cdf(first + (middle - first) / 1000) > 1e-14:
        low = first if law.cdf(first) > 1e-13 else _shortest(first, middle)
    if law.cdf(math.nextafter(last - (last - middle) / 1000, -math.inf)) < 1 - 1e-14:
        high = (
            last
            if law.cdf(math.nextafter(last, -math.inf)) < 1 - 1e-13
            else _shortest(last, middle)
        )
    return FromCdf(F, law._x, law._y, (max(low, law.support[0]), min(high, law.support[1])))


def _shortest(end: float, middle: float) -> float:
    """`end` without the digits that rounding in F put there, as in 0.9999999999999999."""
    places = 7 - math.floor(math.log10(abs(middle - end) or 1))
    tidy = round(end, places) + 0.0
    return tidy if abs(tidy - middle) >= abs(end - middle) else end


@dataclass(frozen=True, eq=False, repr=False)
class FromCdf(Distribution):
    """A law known only by its F. It has no `pdf` or `pmf`, since it may be a mixture of both."""

    _F: Function
    _x: Floats  # F at many points, so that a search starts from a short bracket
    _y: Floats
    _ends: tuple[float, float]
    _grain: float = 2.0**-53  # the rounding error of F, which truncating magnifies

    def __repr__(self) -> str:
        return "<Distribution function on ({:g}, {:g})>".format(*self.support)

    @property
    def support(self) -> tuple[float, float]:
        return self._ends

    def _cdf(self, x: Floats) -> Floats:
        inside = self._F(x.clip(self._x[0], self._x[-1])).clip(0, 1)
        if np.isnan(inside).any():
            raise ValueError(f"F must be a number, but F({x[np.isnan(inside)][0]:g}) is undefined.")
        return np.where(x < self._x[0], 0.0, inside)

    def _sf(self, x: Floats) -> Floats:
        return complements(self._cdf(x))

    def _search(self, u: Floats, upper: bool) -> Floats:
        levels, sign, F = (
            (-complements(self._y), -1, self._sf) if upper else (self._y, 1, self._cdf)
        )
        goal = np.minimum(sign * u, levels[-1])  # an F that stalls just short of 1 ends there
        i = np.searchsorted(levels, goal)
        x = bisect(lambda z, v: sign * F(z) >= v, goal, self._x[(i - 1).clip(0)], self._x[i])
        return x.clip(*self.support)

    def _quantile(self, u: Floats) -> Floats:
        return self._search(u, upper=False)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self._search(u, upper=True)

    def _inverter(self, n: int) -> Formula:
        return piecemeal(self._quantile)

    def _origin(self) -> float:
        return 0.0  # an integral of Q has no area to get wrong

    def _moment(self, k: float, about: float = 0.0) -> float:
        below = self.cdf(math.nextafter(about, -math.inf))
        return _moments.from_quantiles(self._quantile, below, k, about, self._grain)

    def _truncate(self, low: float, high: float) -> Distribution:
        levels = self.cdf([math.nextafter(low, -math.inf), high])
        if levels[1] - levels[0] < 1e-9:
            raise ValueError(f"F must rise from low={low:g} to high={high:g}, but it hardly does.")
        units: Function = np.asarray if (in_parts(levels) % 1).any() else in_parts  # keep decimals
        start, stop = units(levels)
        law = _from_cdf(lambda x: (units(self._cdf(x)) - start) / (stop - start), low, high)
        first, last = law.support  # the stretched F must not make its rounding pass for an end
        ends = low if low == -math.inf else first, high if high == math.inf else last
        return replace(law, _ends=ends, _grain=self._grain * stop / (stop - start))
