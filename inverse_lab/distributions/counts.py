"""Families on the whole numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import special

from .._arguments import Floats, non_negative, positive_probability, probability, whole
from ._counting import Family
from ._decimals import as_typed, complement
from ._special import at_least, gamma_tail, log_binomial, log_poisson

_EXACT_TRIALS = 60  # up to here probabilities are worked out as fractions; 0.9**2 is then 0.81


class _Coin(Family):
    """A count made from independent trials that each succeed with probability p."""

    p: float

    @cached_property
    def _q(self) -> float:
        return complement(self.p)

    @property
    def _odds(self) -> tuple[int, int]:
        """Whole numbers in the ratio p : 1 - p."""
        wins, total = as_typed(self.p).as_integer_ratio()
        return wins, total - wins


def _nearly_normal(z: Floats, mean: float, variance: float, lean: float) -> Floats:
    """A normal quantile corrected for skewness; `lean` is the third cumulant over the variance."""
    return mean + math.sqrt(variance) * z + lean * (z * z - 1) / 6 + 0.5


class _Successes(_Coin):
    """The number of successes in a fixed number of trials."""

    trials: int

    @property
    def support(self) -> tuple[float, float]:
        return self.trials * (self.p == 1), self.trials * (self.p > 0)

    def _log_mass(self, k: Floats) -> Floats:
        return log_binomial(k, self.trials - k, self.p, self._q)

    def _lower(self, k: Floats) -> Floats:
        return at_least(self.trials - k, k + 1, self._q, self.p)

    def _upper(self, k: Floats) -> Floats:
        return at_least(k + 1, self.trials - k, self.p, self._q)

    def _fractions(self) -> tuple[Iterable[int], int]:
        (a, b), n = self._odds, self.trials
        if n > _EXACT_TRIALS:
            return [], 1
        values = range(int(self.support[0]), n + 1)
        return (math.comb(n, k) * a**k * b ** (n - k) for k in values), (a + b) ** n

    def _guess(self, z: Floats) -> Floats:
        return _nearly_normal(z, self.mean(), self.var(), self._q - self.p)

    def mean(self) -> float:
        return self.trials * self.p

    def var(self) -> float:
        return self.trials * self.p * self._q


@dataclass(frozen=True)
class Binomial(_Successes):
    """Successes in so many trials: P(X = k) = C(trials, k) p**k (1 - p)**(trials - k).

    >>> Binomial(trials=2, p=0.1).cdf(0)
    0.81
    """

    trials: int
    p: float

    def __post_init__(self) -> None:
        self._require(trials=whole, p=probability)


@dataclass(frozen=True)
class Bernoulli(_Successes):
    """One trial: 1 with probability p, and otherwise 0.

    >>> Bernoulli(p=0.3).quantile([0.7, 0.71])
    array([0, 1])
    """

    p: float
    trials = 1

    def __post_init__(self) -> None:
        self._require(p=probability)


class _Wait(_Coin):
    """The number of trials up to and including the r-th success."""

    r: int

    @property
    def support(self) -> tuple[float, float]:
        return self.r, math.inf if self.p < 1 else self.r

    def _log_mass(self, k: Floats) -> Floats:
        return np.log(self.r / k) + log_binomial(self.r, k - self.r, self.p, self._q)

    def _lower(self, k: Floats) -> Floats:
        return at_least(self.r, k - self.r + 1, self.p, self._q)

    def _upper(self, k: Floats) -> Floats:
        return at_least(k - self.r + 1, self.r, self._q, self.p)

    def _fractions(self) -> tuple[Iterable[int], int]:
        (a, b), r, n = self._odds, self.r, _EXACT_TRIALS
        ways = ((j, math.comb(j - 1, r - 1)) for j in range(r, n + 1))
        return (c * a**r * b ** (j - r) * (a + b) ** (n - j) for j, c in ways), (a + b) ** n

    def _guess(self, z: Floats) -> Floats:
        shape = self.r * self._q  # the failures are close to a gamma variable
        return self.r + special.gammainccinv(shape, special.ndtr(-z).clip(max=1 - 1e-16)) / self.p

    def mean(self) -> float:
        return self.r / self.p

    def var(self) -> float:
        return self.r * self._q / self.p / self.p


@dataclass(frozen=True)
class NegativeBinomial(_Wait):
    """Trials up to the r-th success: P(X = j) = C(j - 1, r - 1) p**r (1 - p)**(j - r), j >= r.

    R, NumPy and SciPy count only the failures, so their values are r lower.

    >>> NegativeBinomial(r=10, p=0.1).interval(0.95)
    (51, 167)
    """

    r: int
    p: float

    def __post_init__(self) -> None:
        self._require(r=partial(whole, least=1), p=positive_probability)


@dataclass(frozen=True)
class Geometric(_Wait):
    """Trials up to the first success: P(X > k) = (1 - p)**k, from k = 1.

    >>> Geometric(p=0.1).cdf(2)
    0.19
    """

    p: float
    r = 1

    def __post_init__(self) -> None:
        self._require(p=positive_probability)

    def _lower(self, k: Floats) -> Floats:
        return -np.expm1(k * np.log1p(-self.p))

    def _upper(self, k: Floats) -> Floats:
        return np.exp(k * np.log1p(-self.p)) if self.p < 0.5 else self._q**k

    def _guess(self, z: Floats) -> Floats:
        return np.ceil(special.log_ndtr(-z) / np.log1p(-self.p))


@dataclass(frozen=True)
class Poisson(Family):
    """Events in unit time when they come at `rate`: P(X = k) = exp(-rate) rate**k / k!.

    >>> Poisson(rate=4).interval(0.95)
    (1, 8)
    """

    rate: float

    def __post_init__(self) -> None:
        self._require(rate=non_negative)

    @property
    def support(self) -> tuple[float, float]:
        return 0, math.inf if self.rate else 0

    def _log_mass(self, k: Floats) -> Floats:
        return log_poisson(k, self.rate)

    def _lower(self, k: Floats) -> Floats:
        return gamma_tail(k + 1, self.rate, upper=True)  # event k + 1 comes after time 1

    def _upper(self, k: Floats) -> Floats:
        return gamma_tail(k + 1, self.rate, upper=False)

    def _guess(self, z: Floats) -> Floats:
        return _nearly_normal(z, self.rate, self.rate, 1)

    def mean(self) -> float:
        return self.rate

    def var(self) -> float:
        return self.rate
