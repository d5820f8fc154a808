"""What the distributions on the whole numbers share: the search, and tables to speed it up."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

import numpy as np
from scipy import special

from .._arguments import Array, Floats
from . import _moments
from ._guide import guided
from ._search import search_from
from .base import Distribution, Formula, Stepped, piecemeal

_LONGEST_TABLE = 2**16
_TERMS = 2**14


def _integers(x: Array) -> Array:
    """Whole numbers as int64, or still as floats if that type is too small for one of them."""
    fits = x.dtype.kind == "f" and np.abs(x).max(initial=0) < 2.0**63
    return x.astype(np.int64) if fits else x


class Count(Stepped):
    """A law on consecutive whole numbers. Q is found by searching F, so the two always agree."""

    @abstractmethod
    def _smooth(self, x: Floats) -> Floats:
        """A curve through the probabilities: P(X = x) where x is whole."""

    @abstractmethod
    def _guess(self, z: Floats) -> Floats:
        """Roughly the value as far out in this law as z is in the standard normal."""

    def _log_mass(self, k: Floats) -> Floats:
        return np.log(self._smooth(k))

    def _pmf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), self._smooth(np.floor(x)), 0.0)

    def _quantile(self, u: Floats) -> Array:
        guess = self._guess(special.ndtri(u))
        return _integers(search_from(lambda k, v: self._cdf(k) >= v, u, guess, *self.support))

    def _upper_quantile(self, u: Floats) -> Array:
        guess = self._guess(-special.ndtri(u))
        return _integers(search_from(lambda k, v: self._sf(k) <= v, u, guess, *self.support))

    @np.errstate(all="ignore")
    def _inverter(self, n: int) -> Formula:
        """Tabulate F over the likely values, if they are few for this many draws."""
        first, last = self._guess(np.array([-5.0, 5.0]))
        values = self._values_between(first - 2, last + 2, most=min(4 * n, _LONGEST_TABLE))
        if values is None or not values.size:
            return piecemeal(self._quantile)
        up_to = self._cdf(values.astype(float))
        lowest = 0 if values[0] == self.support[0] else up_to[0]

        def look_up(u: Floats) -> Array:
            x = values[0] + np.searchsorted(up_to, u)
            off_table = (u <= lowest) | (u > up_to[-1])
            if off_table.any():
                found = piecemeal(self._quantile)(u[off_table])
                x = x.astype(found.dtype)  # a heavy tail can outgrow the integers
                x[off_table] = found
            return x

        quickly = guided(look_up, up_to, n)
        return lambda u: _integers(quickly(u))

    def _values_between(self, low: float, high: float, most: int) -> Array | None:
        first, last = np.ceil(max(low, self.support[0])), np.floor(min(high, self.support[1]))
        listable = last - first < most and first > -(2**52) and last < 2**52
        return np.arange(int(first), int(last) + 1) if listable else None

    def _moment(self, k: float, about: float = 0.0) -> float:
        """Add up the terms near the middle and the ends. Between them an integral is as good."""
        low, high = self.support
        if k < 0 and low <= 0 <= high and self._log_mass(np.zeros(1))[0] > -np.inf:
            return np.inf
        centres = [c for c in (low, self.median(), high) if abs(c) < 2**52]
        j = np.unique(np.add.outer(centres, np.arange(-_TERMS, _TERMS + 1.0)))
        j = j[(low <= j) & (j <= high)]
        with np.errstate(all="ignore"):
            mass = self._pmf(j)
            mass, distance = mass[mass > 0], j[mass > 0] - about
            half = k // 2  # the whole power may overflow where the term does not
            total = float(np.sum(mass * distance**half * distance ** (k - half)))
            for before, after in (
                zip([low - 1, *j], [*j, high + 1], strict=True) if j.size else [(low - 1, high + 1)]
            ):
                if after - before > 1 and self.cdf(after - 1) > 0 and self.sf(before) > 0:
                    stretch, marks = (before + 0.5, after - 0.5), self.interval(0.9)
                    total += _moments.from_heights(self._smooth, stretch, marks, k, about)
        return total

    def _truncate(self, low: float, high: float) -> Distribution:
        from .truncated import truncate_count  # which itself needs this class

        return truncate_count(self, low, high)


class Family(Count):
    """A count with formulas for its probabilities and both of its tails."""

    @abstractmethod
    def _log_mass(self, k: Floats) -> Floats:
        """log P(X = k)."""

    @abstractmethod
    def _lower(self, k: Floats) -> Floats:
        """P(X <= k)."""

    @abstractmethod
    def _upper(self, k: Floats) -> Floats:
        """P(X > k)."""

    def _smooth(self, x: Floats) -> Floats:
        return np.exp(self._log_mass(x))

    def _moment(self, k: float, about: float = 0.0) -> float:
        if k > 0 and k * math.sqrt(self.var()) < 1e-8 * self.mean():  # as good as a constant
            return np.float64(self.mean()) ** k
        return super()._moment(k)

    def _fractions(self) -> tuple[Iterable[int], int]:
        """The first probabilities as exact numerators and their denominator, if rational."""
        return [], 1

    @cached_property
    def _exact(self) -> Floats:
        """Rows of P(X = k), P(X <= k) and P(X > k) for the first k, each correctly rounded."""
        numerators, total = self._fractions()
        own = list(numerators)
        pairs = zip(own, accumulate(own), strict=True)
        rows = [(at / total, up_to / total, (total - up_to) / total) for at, up_to in pairs]
        return np.array(rows).reshape(-1, 3).T

    def _exact_or(self, formula: Formula, row: int, k: Floats) -> Floats:
        index = k - self.support[0]
        known = index < self._exact.shape[1]
        result = np.empty_like(k)
        result[known] = self._exact[row, index[known].astype(int)]
        if not known.all():
            result[~known] = formula(k[~known])
        return result

    def _tail(self, k: Floats, upper: bool) -> Floats:
        """Compute the smaller tail and subtract for the larger, which keeps F non-decreasing."""
        left, right = k < self.mean() - 0.5, k >= self.mean() - 0.5
        small = np.zeros_like(k)
        small[left] = self._lower(k[left])
        right &= k < self.support[1]
        small[right] = self._upper(k[right])
        return np.where(left == upper, 1 - small, small)

    def _pmf(self, x: Floats) -> Floats:
        mass = self._exact_or(self._smooth, 0, np.floor(x))
        return np.where(x == np.floor(x), mass, 0.0)

    def _cdf(self, x: Floats) -> Floats:
        return self._exact_or(lambda k: self._tail(k, upper=False), 1, np.floor(x))

    def _sf(self, x: Floats) -> Floats:
        return self._exact_or(lambda k: self._tail(k, upper=True), 2, np.floor(x))
