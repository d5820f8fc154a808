"""Simulation by inversion: a distribution is its quantile function Q, and a draw is Q(U).

The public names are those in `__all__` here, in `plots` and in `explorers`.

>>> import inverse_lab as il
>>> il.Pareto(alpha=0.5).quantile(0.75)
16.0
"""

from . import explorers, plots
from .distributions.base import uniforms
from .distributions.closed_forms import Exponential, Pareto, Triangular, Uniform, Weibull
from .distributions.counts import Geometric, NegativeBinomial
from .distributions.posterior import grid_posterior
from .distributions.tables import Discrete, Empirical
from .explorers._explore import explore
from .methods.choosing import choice
from .widgets.figure import live

__all__ = [
    "Discrete",
    "Empirical",
    "Exponential",
    "Geometric",
    "NegativeBinomial",
    "Pareto",
    "Triangular",
    "Uniform",
    "Weibull",
    "choice",
    "explore",
    "explorers",
    "grid_posterior",
    "live",
    "plots",
    "uniforms",
]
