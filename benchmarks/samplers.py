"""Samplers beside NumPy's and SciPy's: `python -m benchmarks.samplers`. Exits with 1 on a miss.

Each time is for 10**6 draws with set-up included, the best of several rounds taken in turn.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats.sampling import DiscreteGuideTable, NumericalInversePolynomial

import inverse_lab as il

N = 10**6
MOST_SPARE_MB = 5
MOST_GROWTH = 13  # from 10**6 to 10**7 draws: 10 is linear, and the rest allows for noise
rng = np.random.default_rng(1)


def tent(theta: Any) -> Any:
    return 0.5 + 55 * np.maximum(0, 0.1 - np.abs(theta - 0.485))


def placenta_probabilities() -> Any:
    theta = np.arange(1001) / 1000
    weights = tent(theta) * theta**473 * (1 - theta) ** 507
    return weights / weights.sum()


class GammaKernel:
    def pdf(self, x: Any) -> Any:
        return x**1.5 * np.exp(-x)


def guide_table(probabilities: Any) -> Any:
    return DiscreteGuideTable(probabilities, random_state=rng).rvs(N)


def polynomial() -> Any:
    options = {"center": 1.5, "domain": (0, np.inf), "random_state": rng}
    with np.errstate(invalid="ignore"):  # it evaluates the kernel at infinity
        return NumericalInversePolynomial(GammaKernel(), **options).rvs(N)


def numpy(name: str, *parameters: Any, target: float = 0) -> dict[str, Any]:
    return {f"NumPy `{name}`": (partial(getattr(rng, name), *parameters, size=N), target)}


# For each sampler: how to build it, and its peers with the speed-up we aim for (0: none).
SAMPLERS: dict[str, tuple[Callable[[], Any], dict[str, Any]]] = {
    "Exponential": (il.Exponential, numpy("exponential", target=1.2)),
    "Pareto(2.5)": (
        partial(il.Pareto, 2.5),
        numpy("pareto", 2.5, target=1.8)
        | {"SciPy `pareto`": (partial(stats.pareto.rvs, 2.5, size=N, random_state=rng), 1.8)},
    ),
    "Weibull(1, 1.5)": (partial(il.Weibull, 1, 1.5), numpy("weibull", 1.5, target=2)),
    "NegativeBinomial(10, 0.1)": (
        partial(il.NegativeBinomial, 10, 0.1),
        numpy("negative_binomial", 10, 0.1, target=6)
        | {
            "`DiscreteGuideTable`": (
                lambda: guide_table(stats.nbinom.pmf(range(700), 10, 0.1)),
                1.2,
            )
        },
    ),
    "Placenta grid": (
        partial(il.grid_posterior, tent, 473, 980),
        {
            "NumPy `choice`": (
                lambda: rng.choice(np.arange(1001) / 1000, N, p=placenta_probabilities()),
                5,
            ),
            "`DiscreteGuideTable`": (lambda: guide_table(placenta_probabilities()) / 1000, 1.2),
        },
    ),
    "from_density, gamma(2.5)": (
        partial(il.from_density, GammaKernel().pdf, (0, np.inf)),
        {"`NumericalInversePolynomial`": (polynomial, 1)},
    ),
    "Uniform(2, 3)": (partial(il.Uniform, 2, 3), numpy("uniform", 2, 3)),
    "Triangular(0, 1, 3)": (partial(il.Triangular, 0, 1, 3), numpy("triangular", 0, 1, 3)),
    "Cauchy": (il.Cauchy, numpy("standard_cauchy")),
    "Normal": (il.Normal, numpy("normal")),
    "Gamma(2.5)": (partial(il.Gamma, 2.5), numpy("gamma", 2.5)),
    "Beta(2, 4)": (partial(il.Beta, 2, 4), numpy("beta", 2, 4)),
    "Bernoulli(0.3)": (partial(il.Bernoulli, 0.3), numpy("binomial", 1, 0.3)),
    "Binomial(100, 0.3)": (partial(il.Binomial, 100, 0.3), numpy("binomial", 100, 0.3)),
    "Geometric(0.1)": (partial(il.Geometric, 0.1), numpy("geometric", 0.1)),
    "Geometric(1e-9)": (partial(il.Geometric, 1e-9), numpy("geometric", 1e-9)),
    "Poisson(4)": (partial(il.Poisson, 4), numpy("poisson", 4)),
    "Poisson(1e9)": (partial(il.Poisson, 1e9), numpy("poisson", 1e9)),
    "from_cdf, exponential": (
        partial(il.from_cdf, lambda x: -np.expm1(-x), (0, np.inf)),
        numpy("exponential"),
    ),
}


def best(*calls: Callable[[], Any], seconds: float = 1.0) -> list[float]:
    """The shortest time of each call in ms, taking turns so that all meet the same machine."""
    times: list[list[float]] = [[] for _ in calls]
    deadline = time.perf_counter() + seconds
    while len(times[0]) < 2 or time.perf_counter() < deadline:
        for call, record in zip(calls, times, strict=True):
            started = time.perf_counter()
            call()
            record.append(1000 * (time.perf_counter() - started))
    return [min(record) for record in times]


def draw(build: Callable[[], Any], n: int) -> Any:
    return build().sample(n, rng)


def spare_megabytes(build: Callable[[], Any]) -> float:
    tracemalloc.start()
    size = draw(build, N).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - size) / 1e6


def growth(sample: Callable[[int], Any]) -> float:
    """The time for 10**7 draws over that for 10**6.

    The smaller is a tenth of ten calls whose results are all kept, so that both sides last equally
    long and fill the same amount of fresh memory.
    """
    one, ten = best(partial(sample, 10 * N), lambda: [sample(N) for _ in range(10)], seconds=2)
    return 10 * one / ten


def main() -> bool:
    u = rng.random(N)
    raw, logs = best(partial(rng.random, N), partial(np.log, u, out=u.copy()))
    print(f"NumPy's uniforms alone take {raw:.1f} ms, and their logarithms {logs:.1f} ms.")
    print(f"For the uniforms, 10⁷ ÷ 10⁶ is {growth(rng.random):.1f}.\n")
    columns = "Sampler, ms, Peer, Speed-up, Target, Build and 1,000 in ms, Spare MB, 10⁷ ÷ 10⁶"
    print(f"| {columns.replace(', ', ' | ')} |\n{'|---' * 8}|")
    missed = []
    for name, (build, peers) in SAMPLERS.items():
        calls = [call for call, _ in peers.values()]
        ours, *theirs = best(partial(draw, build, N), *calls, seconds=3)
        small = best(partial(draw, build, 1000), seconds=0.2)[0]
        spare, longer = spare_megabytes(build), growth(partial(draw, build))
        missed += [f"{name} in memory"] * (spare > MOST_SPARE_MB)
        missed += [f"{name} in growth"] * (longer > MOST_GROWTH)
        for (peer, (_, target)), taken in zip(peers.items(), theirs, strict=True):
            ratios = f"{taken / ours:.2f}× | {f'{target}×' if target else ''}"
            extras = f"{small:.2f} | {spare:.1f} | {longer:.1f}"
            print(f"| {name} | {ours:,.1f} | {peer} | {ratios} | {extras} |", flush=True)
            missed += [f"{name} against {peer}"] * (taken / ours < target)
    print("\nMissed: " + "; ".join(missed) if missed else "\nAll targets met.")
    return not missed


if __name__ == "__main__":
    sys.exit(not main())
