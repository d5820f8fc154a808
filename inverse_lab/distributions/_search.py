"""Finding the smallest x that passes a test, for many u at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._arguments import Floats

# reached(x, u) is false for small x and true from some x on, as F(x) >= u is.
Test = Callable[[Floats, Floats], NDArray[np.bool_]]


def bisect(reached: Test, u: Floats, low: Floats, high: Floats, whole: bool = False) -> Floats:
    """The smallest float, or whole number, above `low` and up to `high` that passes the test."""
    low, high = low.copy(), high.copy()
    todo = np.arange(len(u))
    while True:
        a, b = low[todo], high[todo]
        middle = np.floor(a / 2 + b / 2) if whole else _middle_float(a, b)
        between = (a < middle) & (middle < b)
        todo, middle = todo[between], middle[between]
        if not todo.size:
            return high + 0.0  # -0.0 becomes 0.0
        passed = reached(middle, u[todo])
        high[todo[passed]] = middle[passed]
        low[todo[~passed]] = middle[~passed]


def _middle_float(low: Floats, high: Floats) -> Floats:
    """The float with as many floats below it as above, so 64 halvings cover the whole line."""
    a, b = (np.where(x < 0, -1, 1) * np.abs(x).view(np.int64) for x in (low, high))
    middle = (a >> 1) + (b >> 1) + (a & b & 1)
    return np.copysign(np.abs(middle).view(np.float64), middle)


def search_from(reached: Test, u: Floats, guess: Floats, first: float, last: float) -> Floats:
    """The smallest whole number from `first` to `last` that passes, starting from a good guess."""
    last = min(last, np.finfo(float).max)
    edge = np.clip(np.floor(np.nan_to_num(guess)), first, last)
    down = reached(edge, u)
    low, high = edge.copy(), edge.copy()
    step = np.where(down, -1, 1) * np.maximum(1, np.spacing(np.abs(edge) / 2) * 2)
    todo = np.arange(len(u))
    while todo.size:  # stride away from the guess, faster and faster, until the answer changes
        behind, ahead = edge[todo], np.clip(edge[todo] + step[todo], first - 1, last)
        low[todo], high[todo] = np.minimum(behind, ahead), np.maximum(behind, ahead)
        edge[todo] = ahead
        todo = todo[(ahead >= first) & (ahead < last) & (ahead != behind)]
        todo = todo[reached(edge[todo], u[todo]) == down[todo]]
        step[todo] *= 4
    found = bisect(reached, u, low, high, whole=True)
    return np.where(found == np.finfo(float).max, np.inf, found)
