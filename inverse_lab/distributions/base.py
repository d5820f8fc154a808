"""What every distribution shares. A family supplies formulas; the checking is done here."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import (
    Array,
    Floats,
    Seed,
    finite,
    generator,
    number,
    probability,
    reals,
    sample_size,
    shown,
)
from . import _moments
from ._decimals import as_typed

Formula = Callable[[Floats], Array]
Fill = Callable[[Floats, int], Any]

_BLOCK = 2**16  # numbers handled at a time, so that a formula's temporaries stay in the cache


def uniforms(n: int, rng: Seed = None) -> Floats:
    """`n` independent uniform numbers, strictly between 0 and 1.

    >>> uniforms(3, rng=1).round(3)
    array([0.512, 0.95 , 0.144])
    """
    return _without_zeros(generator(rng).random(sample_size(n)))


def _without_zeros(u: Floats) -> Floats:
    """NumPy draws multiples of 2**-53 from 0 up. Move a 0 to the next one, so 1 - u is exact."""
    if u.size and u.min() == 0:
        u[u == 0] = 2.0**-53
    return u


@np.errstate(all="ignore")
def _in_blocks(formula: Formula, fill: Fill, n: int, size: int = _BLOCK) -> Array:
    """A formula applied to n numbers. `fill(block, start)` writes some, where their results go."""
    space = result = np.empty(n)
    for start in range(0, max(n, 1), size):
        fill(block := space[start : start + size], start)
        values = formula(block)
        if start == 0 and values.dtype.kind != "f":
            result = space.view(np.int64)
        elif values.dtype.kind == "f" and result is not space:  # a count has outgrown the integers
            space[:start], result = result[:start], space
        result[start : start + size] = values  # costs nothing if the formula worked in place
    return result


def _apply(formula: Formula, x: Array, size: int = _BLOCK) -> Any:
    """A formula for flat arrays, applied to a number or to an array of any shape."""
    flat = x.ravel()
    result = _in_blocks(formula, lambda to, i: np.copyto(to, flat[i : i + size]), flat.size, size)
    return result.reshape(x.shape) if x.ndim else result.item()


def piecemeal(search: Formula) -> Formula:
    """A search keeps some twenty arrays alive, so give it smaller blocks than a formula gets."""
    return partial(_apply, search, size=_BLOCK // 4)


class Distribution(ABC):
    """A law on the real line. It is its quantile function: a sample is that function of uniforms.

    The private formulas take flat arrays, of x in the support or of u strictly inside (0, 1).
    `_quantile` may overwrite u: working in place is what makes it quicker than NumPy's samplers.
    """

    @property
    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The lowest and the highest possible value."""

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _sf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, u: Floats) -> Array: ...

    @abstractmethod
    def _upper_quantile(self, u: Floats) -> Array: ...

    @abstractmethod
    def _moment(self, k: float, about: float = 0.0) -> float:
        """E (X - about)**k. Only `mean` and `var` pass `about`, and a family may have its own."""

    @abstractmethod
    def _truncate(self, low: float, high: float) -> "Distribution": ...

    def mean(self) -> float:
        """E X: `inf` if it diverges, `nan` if it is undefined."""
        about = self._origin()
        return about + float(self._moment(1, about=about))

    def var(self) -> float:
        """The variance: `inf` if it diverges, `nan` if the mean is undefined."""
        mean = self.mean()
        return float(self._moment(2, about=mean)) if math.isfinite(mean) else abs(mean)

    def cdf(self, x: ArrayLike) -> Any:
        """The distribution function F(x) = P(X <= x)."""
        return self._on_support(self._cdf, x, below=0, above=1, top_is_inside=False)

    def sf(self, x: ArrayLike) -> Any:
        """The tail P(X > x), accurate even where 1 - F(x) would round to 0."""
        return self._on_support(self._sf, x, below=1, above=0, top_is_inside=False)

    def quantile(self, u: ArrayLike, upper: bool = False) -> Any:
        """Q(u), the smallest x with F(x) >= u. At 0 and 1, the ends of the support.

        With `upper=True`, the smallest x with P(X > x) <= u: Q(1 - u), exact for a tiny u.
        """
        levels = reals("u", u)
        least, most = (levels.min(), levels.max()) if levels.size else (0.5, 0.5)
        if least < 0 or most > 1:
            probability("u", least if least < 0 else most)
        if not isinstance(upper, bool | np.bool_):
            raise TypeError(f"upper must be True or False, got {shown(upper)}.")
        invert = self._upper_quantile if upper else self._inverter(levels.size)
        if least > 0 and most < 1:
            return _apply(invert, levels)
        ends = [end if abs(end) < 2**63 else float(end) for end in self.support]  # or it would wrap
        at_0, at_1 = ends[::-1] if upper else ends

        def with_ends(v: Floats) -> Array:
            x = invert(np.where((v == 0) | (v == 1), 0.5, v))
            for level, end in (0, at_0), (1, at_1):
                x = np.where(v == level, end, x) if level in v else x
            return x

        return _apply(with_ends, levels)

    def sample(self, n: int, rng: Seed = None) -> Array:
        """`n` independent draws: exactly `quantile(uniforms(n, rng))`, a block at a time."""
        n, source = sample_size(n), generator(rng)
        return _in_blocks(self._sampler(n), lambda to, _: _without_zeros(source.random(out=to)), n)

    def median(self) -> float:
        """Q(1/2)."""
        return self.quantile(0.5)

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The central interval: Q((1 - level) / 2) and Q((1 + level) / 2)."""
        tail = (1 - as_typed(probability("level", level))) / 2
        return self.quantile(float(tail)), self.quantile(float(1 - tail))

    def moment(self, k: float) -> float:
        """E X**k: `inf` if it diverges, `nan` if it is undefined."""
        k = finite("k", k)
        if k in (0, 1):
            return self.mean() if k else 1.0
        if self.support[0] < 0 and not k.is_integer():
            return math.nan
        with np.errstate(all="ignore"):
            return float(self._moment(k))

    def truncate(self, low: float = -math.inf, high: float = math.inf) -> "Distribution":
        """The law of X given that low <= X <= high, however far out in a tail that is."""
        low, high = number("low", low), number("high", high)
        first, last = self.support
        if not max(low, first) <= min(high, last) or math.inf in (low, -high):
            raise ValueError(
                f"low and high must be in order and overlap the support ({first:g}, {last:g}),"
                f" got low={low:g} and high={high:g}."
            )
        return (
            self
            if low <= first and last <= high
            else self._truncate(max(low, first), min(high, last))
        )

    def _origin(self) -> float:
        """Where to measure the mean from, so that a location far from 0 costs no digits."""
        low, middle, high = self.quantile([0.25, 0.5, 0.75]).tolist()
        return middle if abs(middle) > high - low else 0.0

    def _inverter(self, n: int) -> Formula:
        """The quickest form of `_quantile` for n values. A table may be worth its set-up."""
        return self._quantile

    def _sampler(self, n: int) -> Formula:
        """The same, when all n come from `uniforms`."""
        return self._inverter(n)

    def _on_support(
        self, formula: Formula, x: ArrayLike, below: float, above: float, top_is_inside: bool
    ) -> Any:
        low, high = self.support

        def everywhere(z: Floats) -> Floats:
            inside = (z >= low) & (z <= high if top_is_inside else z < high) & np.isfinite(z)
            if inside.all():
                return formula(z)
            result = np.where((z < low) | (z == -np.inf), float(below), float(above))
            result[inside] = formula(z[inside])
            return result

        return _apply(everywhere, reals("x", x))

    def _require(self, **checks: Callable[[str, Any], Any]) -> None:
        """Check the named fields of a frozen dataclass, and keep them as plain numbers."""
        for name, check in checks.items():
            object.__setattr__(self, name, check(name, getattr(self, name)))


class Continuous(Distribution):
    """A law with a density. A family gives `_pdf`, or `_log_pdf` if that reaches further."""

    def _pdf(self, x: Floats) -> Floats:
        return np.exp(self._log_pdf(x))

    def _log_pdf(self, x: Floats) -> Floats:
        return np.log(self._pdf(x))

    def _moment(self, k: float, about: float = 0.0) -> float:
        landmarks = self.quantile([0.01, 0.5, 0.99]).tolist()
        return _moments.from_heights(self._pdf, self.support, landmarks, k, about)

    def _truncate(self, low: float, high: float) -> Distribution:
        from .truncated import truncate_density  # which itself needs this class

        return truncate_density(self, low, high)

    def pdf(self, x: ArrayLike) -> Any:
        """The density f(x)."""
        return self._on_support(self._pdf, x, below=0, above=0, top_is_inside=True)


class Stepped(Distribution):
    """A discrete law: F is a staircase."""

    @abstractmethod
    def _pmf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _values_between(self, low: float, high: float, most: int) -> Array | None:
        """The possible values from `low` to `high`, or None if there are more than `most`."""

    def pmf(self, x: ArrayLike) -> Any:
        """The probability P(X = x)."""
        return self._on_support(self._pmf, x, below=0, above=0, top_is_inside=True)
