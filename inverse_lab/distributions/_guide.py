"""The guide table: Q looked up by which of many equal cells of (0, 1) holds u."""

from collections.abc import Callable

import numpy as np

from .._arguments import Array, Floats

_CELLS = 2**16
_WORTH_IT = 2**14  # values


def guided(quantile: Callable[[Floats], Array], sums: Floats, n: int) -> Callable[[Floats], Array]:
    """A discrete quantile function with a guide table in front, if n values repay building one.

    Where Q is the same at both ends of a run of cells, any u inside needs no search. The few cells
    that hold a step are marked, and their u go to `quantile`. The answers are written over u.
    """
    if n < _WORTH_IT:
        return quantile
    ends = _ends_of_runs(sums)
    at_ends = quantile(ends / _CELLS)
    if at_ends.dtype.kind == "f":
        guide = np.full(_CELLS, -np.inf)
    else:
        narrow = np.int16 if np.abs(at_ends).max() < 2**15 else np.int64  # easier on the cache
        guide = np.full(_CELLS, np.iinfo(narrow).min, narrow)
    mark = guide[0]
    guide[1:-1] = np.where(at_ends[:-1] == at_ends[1:], at_ends[1:], mark).repeat(np.diff(ends))

    def look_up(u: Floats) -> Array:
        u *= _CELLS
        entries = guide.take(u.astype(np.intp), mode="clip")  # the quickest mode
        unsure = np.flatnonzero(entries == mark)
        searched = quantile(u[unsure] / _CELLS)
        x = u.view(np.result_type(entries, searched))
        x[:] = entries
        x[unsure] = searched
        return x

    return look_up


def _ends_of_runs(sums: Floats) -> Array:
    """The inner edges to try Q at: the first, the last, and those next to a cumulative sum."""
    if len(sums) > _CELLS:
        return np.arange(1, _CELLS)
    cells, wanted = (sums * _CELLS).astype(np.intp), np.zeros(_CELLS + 2, bool)
    wanted[cells] = wanted[cells + 1] = wanted[[1, _CELLS - 1]] = True
    return 1 + np.flatnonzero(wanted[1:_CELLS])
