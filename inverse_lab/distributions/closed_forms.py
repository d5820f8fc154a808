"""Continuous families whose quantile function is an elementary formula."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from .._arguments import Floats, finite, positive
from .base import Continuous, Distribution, Formula


def _check_ends(low: float, high: float) -> None:
    if not 0 < high - low < math.inf:
        raise ValueError(
            f"low must be below high, by less than 1e308, got low={low:g} and high={high:g}."
        )


def _log_complement(u: Floats) -> Floats:
    """log(1 - u), written over u."""
    return np.log(np.subtract(1, u, out=u), out=u)


def _power(x: Floats, exponent: float) -> Floats:
    """x ** exponent, written over x, in about half of NumPy's time."""
    np.log2(x, out=x)
    x *= exponent
    return np.exp2(x, out=x)


@dataclass(frozen=True)
class Uniform(Continuous):
    """Every part of (low, high) is as likely as any other of its length.

    >>> Uniform(2, 3).quantile(0.25)
    2.25
    """

    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        self._require(low=finite, high=finite)
        _check_ends(self.low, self.high)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def _pdf(self, x: Floats) -> Floats:
        return np.full_like(x, 1 / (self.high - self.low))

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low) / (self.high - self.low)

    def _sf(self, x: Floats) -> Floats:
        return (self.high - x) / (self.high - self.low)

    def _quantile(self, u: Floats) -> Floats:
        u *= self.high - self.low
        return np.add(self.low, u, out=u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self.high - (self.high - self.low) * u

    def mean(self) -> float:
        return self.low / 2 + self.high / 2

    def var(self) -> float:
        return (self.high - self.low) * (self.high - self.low) / 12


class _Lifetime(Continuous):
    """A law from 0 up whose tail is an exponential, so that F(x) = u is solved in logarithms."""

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    @abstractmethod
    def _solve(self, log_tail: Floats) -> Floats:
        """The x at which log(1 - F(x)) is `log_tail`, which it may overwrite."""

    def _sampler(self, n: int) -> Formula:
        return lambda u: self._solve(_log_complement(u))

    def _quantile(self, u: Floats) -> Floats:
        """Where 1 - u loses digits of u, which it never does in a sample, use the slower log1p."""
        rounded = 1 - (1 - u) != u
        return self._solve(np.log1p(-u, out=_log_complement(u.copy()), where=rounded))

    def _upper_quantile(self, u: Floats) -> Floats:
        return self._solve(np.log(u))


@dataclass(frozen=True)
class Exponential(_Lifetime):
    """The wait between events that come at `rate` per unit time: F(x) = 1 - exp(-rate x).

    Solving F(x) = u gives Q(u) = -log(1 - u) / rate.

    >>> round(Exponential(rate=3).quantile(0.451), 3)
    0.2
    """

    rate: float = 1.0

    def __post_init__(self) -> None:
        self._require(rate=positive)

    def _pdf(self, x: Floats) -> Floats:
        return self.rate * np.exp(-self.rate * x)

    def _log_pdf(self, x: Floats) -> Floats:
        return math.log(self.rate) - self.rate * x

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.rate * x)

    def _sf(self, x: Floats) -> Floats:
        return np.exp(-self.rate * x)

    def _solve(self, log_tail: Floats) -> Floats:
        if self.mean() < math.inf:  # multiplying by 1 / rate is quicker than dividing by the rate
            return np.multiply(log_tail, -self.mean(), out=log_tail)
        return -log_tail / self.rate

    def mean(self) -> float:
        return 1 / self.rate

    def var(self) -> float:
        return 1 / self.rate / self.rate

    def _moment(self, k: float, about: float = 0.0) -> float:
        return Weibull(self.rate, 1)._moment(k)


@dataclass(frozen=True)
class Weibull(_Lifetime):
    """A lifetime with F(x) = 1 - exp(-(rate x)**shape). Shape 1 is the exponential.

    Solving F(x) = u gives Q(u) = (-log(1 - u))**(1 / shape) / rate.

    >>> round(Weibull(rate=2, shape=3).median(), 4)
    0.4425
    """

    rate: float
    shape: float

    def __post_init__(self) -> None:
        self._require(rate=positive, shape=positive)

    def _log_pdf(self, x: Floats) -> Floats:
        z = np.minimum(self.rate * x, 1e308)
        return math.log(self.shape * self.rate) + special.xlogy(self.shape - 1, z) - z**self.shape

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-((self.rate * x) ** self.shape))

    def _sf(self, x: Floats) -> Floats:
        return np.exp(-((self.rate * x) ** self.shape))

    def _solve(self, log_tail: Floats) -> Floats:
        return _power(-log_tail, 1 / self.shape) / self.rate

    def mean(self) -> float:
        return self._moment(1)

    def var(self) -> float:
        t, j = 1 / self.shape, np.arange(2, 30)
        if t < 0.1:  # E X**2 - (E X)**2 would cancel, so expand the log of their ratio
            log_ratio = np.sum(special.zeta(j) * (2.0**j - 2) * (-t) ** j / j)
        else:
            log_ratio = special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t)
        return self._moment(2) * -math.expm1(-log_ratio)

    def _moment(self, k: float, about: float = 0.0) -> float:
        if k <= -self.shape:
            return math.inf
        with np.errstate(all="ignore"):
            direct = special.gamma(1 + k / self.shape) / np.float64(self.rate) ** k
            in_logs = np.exp(special.gammaln(1 + k / self.shape) - k * math.log(self.rate))
        return float(direct if 0 < direct < math.inf else in_logs)


@dataclass(frozen=True)
class Pareto(Continuous):
    """A power-law tail: F(x) = 1 - (scale / x)**alpha, from x = scale.

    >>> Pareto(alpha=0.5).quantile(0.75), Pareto(alpha=0.5).mean()
    (16.0, inf)
    """

    alpha: float
    scale: float = 1.0

    def __post_init__(self) -> None:
        self._require(alpha=positive, scale=positive)

    @property
    def support(self) -> tuple[float, float]:
        return self.scale, math.inf

    def _pdf(self, x: Floats) -> Floats:
        return self.alpha * self._sf(x) / x

    def _cdf(self, x: Floats) -> Floats:
        near_scale = -np.expm1(-self.alpha * np.log1p((x - self.scale) / self.scale))
        return np.where(x / self.scale < 1e300, near_scale, 1 - self._sf(x))

    def _sf(self, x: Floats) -> Floats:
        ratio = x / self.scale
        in_logs = np.exp(self.alpha * (math.log(self.scale) - np.log(x)))
        return np.where(ratio < math.inf, ratio**-self.alpha, in_logs)

    def _quantile(self, u: Floats) -> Floats:
        return np.multiply(self.scale, _power(1 - u, -1 / self.alpha), out=u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self.scale * u ** (-1 / self.alpha)

    def mean(self) -> float:
        return self.scale * self.alpha / (self.alpha - 1) if self.alpha > 1 else math.inf

    def var(self) -> float:
        a, m = self.alpha, self.scale
        return m / (a - 1) * m / (a - 1) * a / (a - 2) if a > 2 else math.inf

    def _moment(self, k: float, about: float = 0.0) -> float:
        a = self.alpha
        return np.float64(self.scale) ** k * a / (a - k) if k < a else math.inf

    def _truncate(self, low: float, high: float) -> Distribution:
        if low == self.scale:
            return super()._truncate(low, high)
        return Pareto(self.alpha, low).truncate(high=high)  # the tail of a Pareto law is another


@dataclass(frozen=True)
class Triangular(Continuous):
    """A density that rises in a straight line from `low` to `mode`, and falls to `high`.

    >>> Triangular(0, 1, 2).quantile(0.875)
    1.5
    """

    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        self._require(low=finite, mode=finite, high=finite)
        _check_ends(self.low, self.high)
        if not self.low <= self.mode <= self.high:
            raise ValueError(
                f"mode must be from low={self.low:g} to high={self.high:g}, got {self.mode:g}."
            )

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def _lengths(self) -> tuple[float, float, float]:
        return self.mode - self.low, self.high - self.mode, self.high - self.low

    @property
    def _mirrored(self) -> "Triangular":
        return Triangular(-self.high, -self.mode, -self.low)

    def _pdf(self, x: Floats) -> Floats:
        rise, fall, width = self._lengths
        return 2 / width * np.fmin((x - self.low) / rise, (self.high - x) / fall)

    def _cdf(self, x: Floats) -> Floats:
        rise, fall, width = self._lengths
        rising = (x - self.low) / rise * (x - self.low) / width
        falling = (rise + (x - self.mode) * (1 + (self.high - x) / fall)) / width
        near_top = 1 - (self.high - x) / fall * (self.high - x) / width
        falling = np.where(falling < 0.5, falling, near_top)
        return np.where(x < self.mode, rising, np.where(x < self.high, falling, 1))

    def _sf(self, x: Floats) -> Floats:
        return self._mirrored._cdf(-x)

    def _quantile(self, u: Floats) -> Floats:
        rise, fall, width = self._lengths
        rising = self.low + width * np.sqrt(u * (rise / width))
        # high - sqrt((1 - u) width fall), rearranged to keep its digits next to the mode
        falling = self.mode + (u * width - rise) / (1 + np.sqrt((1 - u) * width / fall))
        return np.minimum(np.where(u <= rise / width, rising, falling), self.high)

    def _upper_quantile(self, u: Floats) -> Floats:
        return 0.0 - self._mirrored._quantile(u)

    def mean(self) -> float:
        return math.fsum([self.low / 4, self.mode / 4, self.high / 4]) / 0.75

    def var(self) -> float:
        return sum(length * length for length in self._lengths) / 36


@dataclass(frozen=True)
class Cauchy(Continuous):
    """The tangent of a uniform angle: F(x) = 1/2 + arctan((x - loc) / scale) / pi. It has no mean.

    >>> Cauchy().quantile(0.75), Cauchy().mean()
    (1.0, nan)
    """

    loc: float = 0.0
    scale: float = 1.0

    def __post_init__(self) -> None:
        self._require(loc=finite, scale=positive)

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def _pdf(self, x: Floats) -> Floats:
        return 1 / (math.pi * self.scale) / (1 + ((x - self.loc) / self.scale) ** 2)

    def _cdf(self, x: Floats) -> Floats:
        return np.arctan2(self.scale, self.loc - x) / math.pi

    def _sf(self, x: Floats) -> Floats:
        return np.arctan2(self.scale, x - self.loc) / math.pi

    def _quantile(self, u: Floats) -> Floats:
        return self.loc + self.scale * _tangent(u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self.loc - self.scale * _tangent(u)

    def _moment(self, k: float, about: float = 0.0) -> float:
        return math.nan if k % 2 else math.inf


def _tangent(u: Floats) -> Floats:
    """tan(pi (u - 1/2)), as a ratio of sines that keeps its digits at both ends."""
    return np.sin(math.pi * (u - 0.5)) / np.sin(math.pi * np.minimum(u, 1 - u))
