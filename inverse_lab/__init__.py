"""Simulation by inversion: a distribution is its quantile function Q, and a draw is Q(U).

The public names are those in `__all__` here, in `methods`, in `plots` and in `explorers`.

>>> import inverse_lab as il
>>> il.Pareto(alpha=0.5).quantile(0.75)
16.0
"""

from . import explorers, methods, plots
from .distributions.base import uniforms
from .distributions.borrowed import from_scipy
from .distributions.closed_forms import Cauchy, Exponential, Pareto, Triangular, Uniform, Weibull
from .distributions.counts import Bernoulli, Binomial, Geometric, NegativeBinomial, Poisson
from .distributions.numerical import from_cdf, from_density
from .distributions.posterior import grid_posterior
from .distributions.probabilities import from_pmf
from .distributions.special_forms import Beta, Gamma, Normal
from .distributions.tables import Discrete, Empirical
from .exercises.checks import check, check_quantile, check_sampler
from .explorers._explore import explore
from .methods.choosing import choice
from .methods.rejection import rejection_sample
from .widgets.figure import live

__all__ = [
    "Bernoulli",
    "Beta",
    "Binomial",
    "Cauchy",
    "Discrete",
    "Empirical",
    "Exponential",
    "Gamma",
    "Geometric",
    "NegativeBinomial",
    "Normal",
    "Pareto",
    "Poisson",
    "Triangular",
    "Uniform",
    "Weibull",
    "check",
    "check_quantile",
    "check_sampler",
    "choice",
    "explore",
    "explorers",
    "from_cdf",
    "from_density",
    "from_pmf",
    "from_scipy",
    "grid_posterior",
    "live",
    "methods",
    "plots",
    "rejection_sample",
    "uniforms",
]
