"""The lessons' live figures. Call one on the last line of a cell to show it."""

from ._continuous import converse, one_uniform, swapped_uniform, the_idea
from ._counting import arrivals, rejection
from ._discrete import loaded_die, observed, search_costs
from ._generalised import switching
from ._generators import generators
from ._negative_binomial import inversion_or_coins, search_steps
from ._normal import correlated_normals, normal_methods
from ._numerical import bisection, table_error
from ._pareto import pareto_draws, running_means, spread_of_means, thick_tails
from ._phrase_book import phrase_book
from ._placenta import placenta
from ._variance import antithetic, common_numbers, far_tail, stratified

__all__ = [
    "antithetic",
    "arrivals",
    "bisection",
    "common_numbers",
    "converse",
    "correlated_normals",
    "far_tail",
    "generators",
    "inversion_or_coins",
    "loaded_die",
    "normal_methods",
    "observed",
    "one_uniform",
    "pareto_draws",
    "phrase_book",
    "placenta",
    "rejection",
    "running_means",
    "search_costs",
    "search_steps",
    "spread_of_means",
    "stratified",
    "swapped_uniform",
    "switching",
    "table_error",
    "the_idea",
    "thick_tails",
]
