"""The lessons' exercises. To recognise another mistake, add its message and a function that makes it."""

from ..exercise import Exercise
from .formulas import FORMULAS
from .quantiles import QUANTILES
from .samplers import SAMPLERS

EXERCISES: dict[str, Exercise] = {**QUANTILES, **SAMPLERS, **FORMULAS}
