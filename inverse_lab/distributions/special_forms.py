"""Continuous families whose F and Q are special functions."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from .._arguments import Floats, finite, positive
from ._search import bisect
from ._special import gamma_tail, log_binomial, log_poisson
from .base import Continuous, Formula, piecemeal


@dataclass(frozen=True)
class Normal(Continuous):
    """The bell curve with mean `mu` and standard deviation `sigma`.

    >>> round(Normal().quantile(0.975), 2)
    1.96
    """

    mu: float = 0.0
    sigma: float = 1.0

    def __post_init__(self) -> None:
        self._require(mu=finite, sigma=positive)

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def _log_pdf(self, x: Floats) -> Floats:
        z = (x - self.mu) / self.sigma
        return -z * z / 2 - math.log(self.sigma) - math.log(2 * math.pi) / 2

    def _cdf(self, x: Floats) -> Floats:
        return special.ndtr((x - self.mu) / self.sigma)

    def _sf(self, x: Floats) -> Floats:
        return special.ndtr((self.mu - x) / self.sigma)

    def _quantile(self, u: Floats) -> Floats:
        return self.mu + self.sigma * special.ndtri(u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri(u)

    def mean(self) -> float:
        return self.mu

    def var(self) -> float:
        return self.sigma * self.sigma

    def _moment(self, k: float, about: float = 0.0) -> float:
        if k < 0:  # the density is positive at 0, where x**k has too strong a pole
            return math.nan if k % 2 else math.inf
        if k > 10_000:
            return super()._moment(k)
        before, now = 1.0, self.mu
        for j in range(1, int(k)):
            before, now = now, (self.mu * now if self.mu else 0.0) + j * self.var() * before
        return now


class Checked(Continuous):
    """A law whose quantiles come from SciPy, which is now and then wrong in a tail.

    Each is put back through F, and any that fails is found again by bisection.
    """

    @abstractmethod
    def _offered(self, u: Floats, upper: bool) -> Floats: ...

    def _quantile(self, u: Floats) -> Floats:
        return self._either(u, 1 - u)

    def _upper_quantile(self, u: Floats) -> Floats:
        return self._either(1 - u, u)

    def _inverter(self, n: int) -> Formula:
        return piecemeal(self._quantile)

    def _either(self, below: Floats, above: Floats) -> Floats:
        x, top = np.empty_like(below), above < 0.01
        x[~top] = self._checked(below[~top], upper=False)
        x[top] = self._checked(above[top], upper=True)
        return x

    def _checked(self, u: Floats, upper: bool) -> Floats:
        def excess(x: Floats, v: Floats) -> Floats:
            return v - self.sf(x) if upper else self.cdf(x) - v

        low, high = self.support
        x = np.nan_to_num(self._offered(u, upper), posinf=math.inf, neginf=-math.inf).clip(
            low, high
        )
        i = np.flatnonzero(~(np.abs(excess(x, u)) <= 2e-13 * u))
        if i.size:  # F may just be so steep here that no float does better
            near = 4 * np.nan_to_num(np.spacing(np.abs(x[i])))
            i = i[~((excess(x[i] - near, u[i]) < 0) & (excess(x[i] + near, u[i]) >= 0))]
            ends = np.full(len(i), float(low)), np.full(len(i), float(high))
            x[i] = bisect(lambda z, v: excess(z, v) >= 0, u[i], *ends)
        return x


@dataclass(frozen=True)
class Gamma(Checked):
    """Density proportional to x**(shape - 1) exp(-rate x): the wait for `shape` events.

    >>> round(Gamma(shape=2.5).median(), 4)
    2.1757
    """

    shape: float
    rate: float = 1.0

    def __post_init__(self) -> None:
        self._require(shape=positive, rate=positive)

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def _log_pdf(self, x: Floats) -> Floats:
        return math.log(self.rate) + log_poisson(self.shape - 1, self.rate * x)

    def _cdf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, self.rate * x, upper=False)

    def _sf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, self.rate * x, upper=True)

    def _offered(self, u: Floats, upper: bool) -> Floats:
        return (special.gammainccinv if upper else special.gammaincinv)(self.shape, u) / self.rate

    def mean(self) -> float:
        return self.shape / self.rate

    def var(self) -> float:
        return self.shape / self.rate / self.rate

    def _moment(self, k: float, about: float = 0.0) -> float:
        if k <= -self.shape:
            return math.inf
        direct = special.poch(self.shape, k) / np.float64(self.rate) ** k
        return direct if 0 < direct < math.inf else super()._moment(k)


@dataclass(frozen=True)
class Beta(Checked):
    """Density proportional to x**(a - 1) (1 - x)**(b - 1) on (0, 1).

    >>> Beta(2, 2).cdf(0.25)
    0.15625
    """

    a: float
    b: float

    def __post_init__(self) -> None:
        self._require(a=positive, b=positive)

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, 1.0

    def _log_pdf(self, x: Floats) -> Floats:
        a, b = self.a, self.b
        inside = log_binomial(a, b, x, 1 - x) + np.log(a / (a + b) * b) - np.log(x) - np.log1p(-x)
        at_ends = special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b)
        return np.where((x > 1e-290) & (x < 1), inside, at_ends)

    def _cdf(self, x: Floats) -> Floats:
        return special.betainc(self.a, self.b, x)

    def _sf(self, x: Floats) -> Floats:
        return special.betaincc(self.a, self.b, x)

    def _offered(self, u: Floats, upper: bool) -> Floats:
        return (special.betainccinv if upper else special.betaincinv)(self.a, self.b, u)

    def mean(self) -> float:
        return self.a / (self.a + self.b)

    def var(self) -> float:
        return self.mean() * self.b / (self.a + self.b) / (self.a + self.b + 1)

    def _moment(self, k: float, about: float = 0.0) -> float:
        if k <= -self.a:
            return math.inf
        direct = special.poch(self.a, k) / special.poch(self.a + self.b, k)
        if 0 < direct < math.inf:
            return direct
        if min(self.a, self.b) > 1000:  # the logarithms below would cancel
            return super()._moment(k)
        return np.exp(special.betaln(self.a + k, self.b) - special.betaln(self.a, self.b))
