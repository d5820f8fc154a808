"""SciPy's distributions, held to this package's laws."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._arguments import Floats, shown
from ._counting import Count
from .base import Distribution
from .special_forms import Checked
from .tables import Discrete


def from_scipy(frozen: Any) -> Distribution:
    """A frozen `scipy.stats` distribution. SciPy supplies F; Q is made to agree with it.

    >>> from scipy import stats
    >>> from_scipy(stats.randint(1, 7)).quantile(5 / 6)
    5
    """
    family = getattr(frozen, "dist", frozen)
    if hasattr(family, "xk"):  # made by rv_discrete(values=...)
        return Discrete(family.xk + (frozen.support()[0] - family.xk[0]), family.pk)
    if family is frozen or not all(hasattr(frozen, name) for name in ("cdf", "ppf", "support")):
        raise TypeError(
            "frozen must be a scipy.stats distribution with its parameters filled in, such as"
            f" stats.chi2(2), got {shown(frozen)}."
        )
    with np.errstate(all="ignore"):
        ends = np.array(frozen.support(), dtype=float)
    if ends.shape != (2,) or np.isnan(ends).any():
        raise ValueError(
            f"frozen must have one valid value for each parameter, got {_name(frozen)}."
        )
    if hasattr(family, "pdf"):
        return _Density(frozen)
    if not float(frozen.median()).is_integer():
        raise ValueError(
            f"frozen must take whole numbers, so loc must be one, got {_name(frozen)}."
        )
    return _Counts(frozen)


def _name(frozen: Any) -> str:
    given = [*map(shown, frozen.args), *(f"{k}={shown(v)}" for k, v in frozen.kwds.items())]
    return f"stats.{frozen.dist.name}({', '.join(given)})"


@dataclass(frozen=True, repr=False)
class _Borrowed(Distribution):
    frozen: Any

    def __repr__(self) -> str:
        return f"from_scipy({_name(self.frozen)})"

    @cached_property
    def support(self) -> tuple[float, float]:
        kind = int if isinstance(self, Count) else float
        low, high = (
            kind(end) if math.isfinite(end) else float(end) for end in self.frozen.support()
        )
        return low, high


class _Density(_Borrowed, Checked):
    def _cdf(self, x: Floats) -> Floats:
        return self.frozen.cdf(x)

    def _sf(self, x: Floats) -> Floats:
        return self.frozen.sf(x)

    def _log_pdf(self, x: Floats) -> Floats:
        return self.frozen.logpdf(x)

    def _offered(self, u: Floats, upper: bool) -> Floats:
        return self.frozen.isf(u) if upper else self.frozen.ppf(u)


class _Counts(_Borrowed, Count):
    @cached_property
    def _middle(self) -> Floats:
        return self.frozen.ppf([0.16, 0.5, 0.84])

    def _cdf(self, x: Floats) -> Floats:
        return self.frozen.cdf(np.floor(x))  # some give nan between whole numbers

    def _sf(self, x: Floats) -> Floats:
        return self.frozen.sf(np.floor(x))

    def _log_mass(self, k: Floats) -> Floats:
        return self.frozen.logpmf(k)

    def _smooth(self, x: Floats) -> Floats:
        j = np.floor(x)
        return self.frozen.pmf(j) * (1 - (x - j)) + self.frozen.pmf(j + 1) * (x - j)

    def _guess(self, z: Floats) -> Floats:
        low, middle, high = self._middle
        return middle + z * np.where(z < 0, middle - low, high - middle)
