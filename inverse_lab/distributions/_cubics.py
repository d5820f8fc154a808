"""A guide table for a continuous law: Q as a cubic on each of many equal cells of (0, 1).

The cell of u takes one multiplication to find, and what is left over is the cubic's argument.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .._arguments import Floats
from ._inverse import Inverse, columns, horner, through

_CELLS = 2**13
_TOLERANCE = 1e-11
_PLACES = (chebyshev.chebpts2(7)[:, None] + 1) / 2  # fit at every other one, and test at the rest


@dataclass(frozen=True)
class Cubics:
    """Column j of `table` has the coefficients for cell j, or nan if no cubic is good enough."""

    error: float  # the most that they add to |F(Q(u)) - u|
    table: Floats

    def __call__(self, u: Floats) -> Floats:
        t = u * _CELLS
        cell = t.astype(np.intp)
        t -= np.floor(t)
        return horner(columns(self.table, cell), t)


@np.errstate(all="ignore")
def shortcut(inverse: Inverse) -> Cubics:
    """Copy the inverse in each cell that lies within one of its intervals, where it is smooth."""
    interval = inverse.interval(np.arange(_CELLS + 1) / _CELLS)
    x = inverse((np.arange(_CELLS) + _PLACES) / _CELLS, interval[:-1])
    c = through(_PLACES[::2], x[::2])[::-1]
    miss = np.abs(horner(iter(c), _PLACES[1::2]) - x[1::2]).max(axis=0) + 2**-51 * np.abs(x[0])
    least_slope = (np.diff(x, axis=0) / np.diff(_PLACES, axis=0)).min(axis=0) * _CELLS
    good = (miss < _TOLERANCE * least_slope) & (interval[:-1] == interval[1:])
    good[[0, -1]] = False  # the far tails need relative accuracy
    return Cubics((miss / least_slope)[good].max(initial=0).item(), np.where(good, c, np.nan))
