"""A distribution confined to part of its support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from .._arguments import Array, Floats
from ._counting import Count
from ._decimals import tidied
from ._scan import Function
from .base import Continuous, Distribution
from .numerical import FromDensity, tabulated
from .tables import Computed

_TINY = 1e-280  # a probability below this is about to lose digits to underflow
_LONGEST_TABLE = 2**20


@dataclass(frozen=True, repr=False)
class _Window(Distribution):
    """F rescaled to run from 0 to 1 across the window, using whichever tail keeps its digits."""

    parent: Distribution
    low: float
    high: float

    def __repr__(self) -> str:
        return f"{self.parent!r}.truncate({self.low}, {self.high})"

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @cached_property
    def _ends(self) -> tuple[Floats, Floats]:
        """The parent's F, and its tail, just below the window and at the top of it."""
        x = [self.low - isinstance(self.parent, Count), self.high]
        return self.parent.cdf(x), self.parent.sf(x)

    @cached_property
    def _mass(self) -> float:
        below, above = self._ends
        return float(below[1] - below[0] if below[0] < 0.5 else above[0] - above[1])

    @property
    def precise(self) -> bool:
        """Whether the window's probability is clear of both underflow and cancellation."""
        return self._mass > max(_TINY, 1e-4 * min(self._ends[0][1], self._ends[1][0]))

    def _cdf(self, x: Floats) -> Floats:
        (below, _), (above, _) = self._ends
        part = self.parent.cdf(x) - below if below < 0.5 else above - self.parent.sf(x)
        return np.clip(part / self._mass, 0, 1)

    def _sf(self, x: Floats) -> Floats:
        (_, below), (_, above) = self._ends
        part = self.parent.sf(x) - above if above < 0.5 else below - self.parent.cdf(x)
        return np.clip(part / self._mass, 0, 1)

    def _locate(self, u: Floats, rest: Floats) -> Array:
        """The parent's quantile with u of the window below it and `rest` above."""
        below, above = self._ends[0][0] + u * self._mass, self._ends[1][1] + rest * self._mass
        x, left = np.empty_like(u), below <= above
        x[left] = self.parent.quantile(below[left])
        x[~left] = self.parent.quantile(above[~left], upper=True)
        return x.clip(self.low, self.high)

    def _truncate(self, low: float, high: float) -> Distribution:
        return self.parent.truncate(low, high)


class _ContinuousWindow(_Window, Continuous):
    parent: Continuous

    def _pdf(self, x: Floats) -> Floats:
        return self.parent._pdf(x) / self._mass

    def _quantile(self, u: Floats) -> Floats:
        return self._locate(u, 1 - u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self._locate(1 - u, u)


class _CountWindow(_Window, Count):
    parent: Count

    def _cdf(self, x: Floats) -> Floats:
        return tidied(super()._cdf(x))

    def _sf(self, x: Floats) -> Floats:
        return tidied(super()._sf(x))

    def _smooth(self, x: Floats) -> Floats:
        return self.parent._smooth(x) / self._mass

    def _guess(self, z: Floats) -> Floats:
        return self._locate(special.ndtr(z), special.ndtr(-z))


def _hopeless(low: float, high: float) -> ValueError:
    return ValueError(
        f"low and high must enclose some probability, but from {low:g} to {high:g} there is none,"
        " or too little to compute with."
    )


def truncate_density(parent: Continuous, low: float, high: float) -> Distribution:
    window = _ContinuousWindow(parent, low, high)
    if window.precise:
        return window
    # Far out in a tail, or on a very short stretch, start again from the logarithm of the density.
    with np.errstate(all="ignore"):
        level = parent._log_pdf(np.clip([float(parent.median())], low, high))[0]
    if not math.isfinite(level):
        raise _hopeless(low, high)
    return replace(afresh(lambda x: np.exp(parent._log_pdf(x) - level), low, high), _parent=parent)


def afresh(f: Function, low: float, high: float, breaks: Sequence[float] = ()) -> FromDensity:
    """Tabulate part of a density, which can fail only where floats are too coarse for it."""
    try:
        return tabulated(f, (low, high), list(breaks))
    except ValueError:
        raise _hopeless(low, high) from None


def truncate_count(parent: Count, low: float, high: float) -> Distribution:
    first, last = (
        f(end) if math.isfinite(end) else end for f, end in [(math.ceil, low), (math.floor, high)]
    )
    if first > last:
        raise _hopeless(low, high)
    window = _CountWindow(parent, first, last)
    if window.precise and last - first > 1000:
        return window
    # Make a table, from the end nearer the middle of the law, until the terms no longer count.
    nearest, length = min(max(parent.median(), first), last), 1024
    while length <= _LONGEST_TABLE:
        values = parent._values_between(
            max(first, nearest - length), min(last, nearest + length), 3 * length
        )
        if values is None:
            break
        with np.errstate(all="ignore"):
            logs = parent._log_mass(values.astype(float))
        if not logs.max() > -math.inf:
            break
        weights = parent.pmf(values) if window._mass > 1e-3 else np.exp(logs - logs.max())
        if all(values[i] == end or weights[i] < 1e-40 for i, end in [(0, first), (-1, last)]):
            whole = len(values) == last - first + 1 and weights.min() > _TINY
            return Computed(values, weights, (first, last), None if whole else parent)
        length *= 4
    raise _hopeless(low, high)
