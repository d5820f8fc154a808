"""Other routes to a sample than applying Q to a uniform, and the uniforms' own generators."""

from .counting import binomial_by_sum, multinomial, poisson_by_arrivals, trials_until
from .generators import lcg, mersenne_twister, mother_of_all
from .normals import box_muller, multivariate_normal, polar, twelve_uniforms

__all__ = [
    "binomial_by_sum",
    "box_muller",
    "lcg",
    "mersenne_twister",
    "mother_of_all",
    "multinomial",
    "multivariate_normal",
    "poisson_by_arrivals",
    "polar",
    "trials_until",
    "twelve_uniforms",
]
