"""The inverse of a running integral, as a short polynomial in u on each of many intervals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .._arguments import Array, Floats
from ._quadrature import Integral, subdivide

BULK = 1e-7  # the table serves u from BULK to 1 - BULK

_DEGREE = 5
_NODES = (chebyshev.chebpts2(_DEGREE + 1)[:, None] + 1) / 2
_TOLERANCE = 2e-11
_TIE = 1e-12  # a u this close to the level of a flat part of F gets the left end of it


@dataclass(frozen=True)
class Inverse:
    """Column i of `table`: where interval i starts in u, 1 / its length, and x's coefficients."""

    error: float
    tops: Floats
    table: Floats

    def interval(self, u: Floats) -> Array:
        return np.searchsorted(self.tops, u)

    def __call__(self, u: Floats, i: Array) -> Floats:
        rows = columns(self.table, i)
        t = u - next(rows)
        t *= next(rows)
        return horner(rows, t.clip(0, 1, out=t))


def columns(table: Floats, i: Array) -> Iterator[Floats]:
    """The rows of table[:, i], one at a time so that they stay in the cache."""
    return (row.take(i, mode="clip") for row in table)


def horner(highest_first: Iterator[Floats], t: Floats) -> Floats:
    x = next(highest_first) * t
    x += next(highest_first)
    for coefficient in highest_first:
        x *= t
        x += coefficient
    return x


def through(t: Floats, x: Floats) -> Floats:
    """For each column, the coefficients of the polynomial through the points (t, x)."""
    c = x.copy()
    for k in range(1, len(c)):  # Newton's divided differences
        c[k:] = (c[k:] - c[k - 1 : -1]) / (t[k:] - t[:-k])
    for k in range(len(c) - 2, -1, -1):  # multiplied out
        c[k:-1] -= t[k] * c[k + 1 :]
    return c


def invert(integral: Integral) -> Inverse:
    """Interpolate x against F(x), and split each interval until F(Q(u)) is u between the nodes."""
    left, right, edges = integral.left, integral.right, integral.edges
    i = np.flatnonzero((left[1:] > BULK / 2) & (right[:-1] > BULK / 2) & (np.diff(left) > 0))
    a, b = edges[i], edges[i + 1]
    rows, worst = [], 0.0
    with np.errstate(all="ignore"):
        while i.size:
            share = integral.within(a + (b - a) * _NODES, i)
            start, mass = left[i] + share[0], share[-1] - share[0]
            t = (share - share[0]) / mass
            c = through(t, (b - a) * _NODES)
            c[0] = a
            between = (t[1:] + t[:-1]) / 2
            x = horner(iter(c[::-1]), between)
            error = np.abs(integral.within(x, i) - share[0] - between * mass).max(axis=0)
            rising = (np.diff(x, axis=0, prepend=[a], append=[b]) >= 0).all(axis=0)
            # A straight line is never out by more than the interval's own share.
            straight = ~(rising & (error < mass))
            error[straight], c[2:, straight], c[1, straight] = mass[straight], 0, (b - a)[straight]
            grain = np.spacing(np.maximum(np.abs(a), np.abs(b)))
            wanted = np.clip(1e-7 * np.minimum(left[i + 1], right[i]), 1e-14, _TOLERANCE)
            split = (error > wanted + 2 * mass * grain / (b - a)) & (b - a > 8 * grain)
            keep = ~split & (mass > 1e-300)
            rows.append(np.vstack([start, 1 / mass, c[::-1]])[:, keep])
            worst = max(worst, error[keep].max(initial=0))
            parts = 3 if split.sum() > 20 else 8  # few failures are hard spots: close in quickly
            (a, b), i = subdivide(a[split], b[split], parts), np.repeat(i[split], parts)
    table = np.hstack(rows)
    table = np.ascontiguousarray(table[:, np.argsort(table[-1])])
    return Inverse(worst + _TIE, np.maximum.accumulate(table[0, 1:]) + _TIE, table)
