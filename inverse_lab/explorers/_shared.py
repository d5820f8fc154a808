"""What the lessons' figures have in common."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plots
from .._arguments import Array, Floats
from .._text import brief, counted
from ..distributions.base import Distribution
from ..plots._window import Limits
from ..widgets.figure import LiveFigure, make_live


def explorer(
    presets: Mapping[str, Mapping[str, Any]] | None = None, **ranges: Any
) -> Callable[[Callable[..., str]], Callable[[], LiveFigure]]:
    """Turn a drawing function and its ranges into a function that opens the live figure."""

    def decorate(draw: Callable[..., str]) -> Callable[[], LiveFigure]:
        @wraps(draw, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
        def show() -> LiveFigure:
            return make_live(draw, ranges, presets)

        del show.__wrapped__  # or help() would list the drawing function's parameters
        return show

    return decorate


def stacked(fig: Figure, ratios: tuple[float, float] = (1, 1)) -> tuple[Axes, Axes]:
    """Two panels on one x axis."""
    fig.set_figheight(3.6)
    top, bottom = fig.subplots(2, sharex=True, height_ratios=ratios)
    return top, bottom


def inversion_picture(
    fig: Figure, dist: Distribution, u: Floats, x: Array, xlim: Limits, height: float
) -> str:
    """Draw the course's main picture, and return the sentence on what is out of view."""
    top, bottom = stacked(fig, (1, 1.15))
    bottom.set_ylim(0, height)
    off = plots.inversion(top, bottom, dist, u, xlim, draws=x)
    plots.legend(fig)
    return off_plot(off)


def off_plot(count: int, noun: str = "draw") -> str:
    return f"{counted(count, noun)} off the plot."


def beside(name: str, simulated: Any, exact: float, digits: int = 3) -> str:
    """'mean 0.987 (exact 1)'."""
    return f"{name} {brief(simulated, digits)} (exact {brief(exact, digits)})"


def sample_quantile(x: Array, u: Any) -> Any:
    """Q of the draws themselves: the same definition as for a distribution."""
    return np.sort(x)[np.ceil(np.round(np.multiply(u, len(x)), 6)).astype(int) - 1]


def centre(x: Array, dist: Distribution, known_mean: float | None = None) -> str:
    """'1,000 draws: mean 0.987 (exact 1), median 0.701 (exact 0.693).'"""
    q1, middle, q3 = dist.quantile([0.25, 0.5, 0.75])
    with np.errstate(all="ignore"):
        true_mean = dist.mean() if known_mean is None else known_mean
        # A numerical 0 comes out as 1e-17 or so.
        exact = [0 if abs(v) < 1e-9 * min(q3 - q1, -q1) else v for v in (true_mean, middle)]
        mean = beside("mean", x.mean(), exact[0])
    median = beside("median", sample_quantile(x, 0.5), exact[1])
    return f"{counted(len(x), 'draw')}: {mean}, {median}."
