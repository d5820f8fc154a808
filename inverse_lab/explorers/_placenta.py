"""The placenta previa posterior."""

import numpy as np
from matplotlib.figure import Figure

from .. import plots
from .._arguments import Floats
from ..distributions.posterior import grid_posterior
from ..plots._style import MUTED, bars, segments
from ..widgets.controls import sample_sizes, slider, steps
from ._shared import explorer, sample_quantile

_GENERAL = 0.485  # the share of girls among all births


@explorer(
    presets={
        "473 girls (the sheet)": {"girls": 473, "births": 980},
        "437 girls (the book)": {"girls": 437, "births": 980},
    },
    girls=slider("girls", 0, 1000, 1, 473),
    births=slider("births", 0, 2000, 1, 980),
    n=sample_sizes(1000, least=10),
    slope=slider("prior slope", 0, 200, 5, 55),
    peak=slider("prior peak", 0.385, 0.585, 0.005, _GENERAL),
    points=steps("grid points", [11, 21, 51, 101, 201, 501, 2001, 10_001], 1001),
)
def placenta(
    fig: Figure, girls: int, births: int, n: int, slope: float, peak: float, points: int, seed: int
) -> str:
    """The prior, the posterior on its grid, and draws from it: over (0, 1) and close up."""
    if girls > births:
        raise ValueError(
            f"There cannot be {girls} girls among {births} births. Lower girls or raise births."
        )

    def prior(theta: Floats) -> Floats:
        return (0.5 + slope * np.maximum(0, 0.1 - np.abs(theta - peak))) / (0.5 + slope / 100)

    posterior = grid_posterior(prior, girls, births, points)
    x, theta, step = posterior.sample(n, seed), posterior.values, 1 / (points - 1)
    levels = [0.5, 0.025, 0.975]
    simulated, exact = sample_quantile(x, levels), posterior.quantile(levels)

    # Each bar covers a whole number of grid points, so none is tall just for holding one more.
    group = max(1, round(0.004 / step))
    cells = np.bincount(np.rint(x / step).astype(int) // group)
    used = np.flatnonzero(cells)
    left, heights = (used * group - 0.5) * step, cells[used] / (n * group * step)
    corners = np.array([0, peak - 0.1, peak, peak + 0.1, 1])
    whole, close = fig.subplots(1, 2, sharey=True, width_ratios=(1, 2))
    whole.set(xlim=(0, 1), ylim=(0, 45), xlabel="θ", ylabel="density")
    close.set(xlim=(0.37, 0.6), xlabel="θ, close up")
    for ax in whole, close:
        low, high = ax.get_xlim()
        seen = (low - step <= theta) & (theta <= high + step) & (posterior.probs > 1e-4 * step)
        bars(ax, left, left + group * step, heights, label="draws")
        ax.plot(corners, prior(corners), "--", color=plots.CDF, label="prior")
        curve = {"color": plots.EXACT, "linewidth": 2, "marker": "o" if points <= 101 else ""}
        ax.plot(theta[seen], posterior.probs[seen] / step, markersize=4, label="posterior", **curve)
    close.plot([_GENERAL] * 2, [0, 45], ":", color=MUTED, label="0.485")
    interval = {"color": plots.EXACT, "marker": "|", "markersize": 9, "label": "95% interval"}
    segments(close, exact[1], 42, exact[2], 42, **interval)
    plots.legend(fig)

    def report(quantiles: Floats, mean: float, below: float) -> str:
        median, low, high = quantiles
        return (
            f"median {median:.3f}, 95% interval [{low:.3f}, {high:.3f}], mean {mean:.4f},"
            f" P(θ < 0.485) = {below:.3f}."
        )

    below = posterior.probs[theta < _GENERAL].sum()
    return (
        f"Exact on the grid: {report(exact, posterior.mean(), below)}\n"
        f"From {n:,} draws: {report(simulated, x.mean(), (x < _GENERAL).mean())}"
    )
