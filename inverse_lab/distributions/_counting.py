"""What the distributions on the whole numbers share: the search, and tables to speed it up."""

from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

import numpy as np
from scipy import special

from .._arguments import Array, Floats
from ._search import guided, search_from
from .base import Formula, Stepped

_LONGEST_TABLE = 2**18


def _integers(x: Floats) -> Array:
    """Whole numbers as int64, or still as floats if that type is too small for one of them."""
    return x.astype(np.int64) if np.abs(x).max(initial=0) < 2.0**63 else x


class Count(Stepped):
    """A law on consecutive whole numbers. Q is found by searching F, so the two always agree.

    A family gives its formulas for whole k, and a rough quantile for the search to start from.
    """

    @abstractmethod
    def _log_mass(self, k: Floats) -> Floats:
        """log P(X = k)."""

    @abstractmethod
    def _lower(self, k: Floats) -> Floats:
        """P(X <= k)."""

    @abstractmethod
    def _upper(self, k: Floats) -> Floats:
        """P(X > k)."""

    @abstractmethod
    def _guess(self, z: Floats) -> Floats:
        """Roughly the value as far out in this law as z is in the standard normal."""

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
        mass = self._exact_or(lambda k: np.exp(self._log_mass(k)), 0, np.floor(x))
        return np.where(x == np.floor(x), mass, 0.0)

    def _cdf(self, x: Floats) -> Floats:
        return self._exact_or(lambda k: self._tail(k, upper=False), 1, np.floor(x))

    def _sf(self, x: Floats) -> Floats:
        return self._exact_or(lambda k: self._tail(k, upper=True), 2, np.floor(x))

    def _quantile(self, u: Floats) -> Array:
        guess = self._guess(special.ndtri(u))
        return _integers(search_from(lambda k, v: self._cdf(k) >= v, u, guess, *self.support))

    def _upper_quantile(self, u: Floats) -> Array:
        guess = self._guess(-special.ndtri(u))
        return _integers(search_from(lambda k, v: self._sf(k) <= v, u, guess, *self.support))

    def _inverter(self, n: int) -> Formula:
        """Tabulate F over the likely values, if they are few for this many draws."""
        with np.errstate(all="ignore"):
            first, last = self._guess(np.array([-5.0, 5.0]))
            values = self._values_between(first - 2, last + 2, most=min(4 * n, _LONGEST_TABLE))
            if values is None or not values.size:
                return self._quantile
            up_to = self._cdf(values.astype(float))
        lowest = 0 if values[0] == self.support[0] else up_to[0]

        def look_up(u: Floats) -> Array:
            x = values[0] + np.searchsorted(up_to, u)
            off_table = (u <= lowest) | (u > up_to[-1])
            if off_table.any():
                x[off_table] = self._quantile(u[off_table])
            return x

        return guided(look_up, n)

    def _values_between(self, low: float, high: float, most: int) -> Array | None:
        first, last = np.ceil(max(low, self.support[0])), np.floor(min(high, self.support[1]))
        listable = last - first < most and first > -(2**52) and last < 2**52
        return np.arange(int(first), int(last) + 1) if listable else None
