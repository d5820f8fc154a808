"""The lessons' live figures. Call one on the last line of a cell to show it."""

from ._continuous import converse, one_uniform, swapped_uniform, the_idea
from ._negative_binomial import inversion_or_coins, search_steps
from ._pareto import pareto_draws, running_means, spread_of_means, thick_tails
from ._placenta import placenta

__all__ = [
    "converse",
    "inversion_or_coins",
    "one_uniform",
    "pareto_draws",
    "placenta",
    "running_means",
    "search_steps",
    "spread_of_means",
    "swapped_uniform",
    "the_idea",
    "thick_tails",
]
