"""from_density, from_cdf, from_pmf and from_scipy, against closed forms."""

import math
from math import inf

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

import inverse_lab as il

from .test_cases import gapped

TAILS = np.geomspace(1e-15, 0.01, 60)
U = np.sort(np.concatenate([il.uniforms(5000, rng=1), TAILS, 1 - TAILS, np.arange(1, 100) / 100]))
LINE, HALF = (-inf, inf), (0, inf)


def bell(x, at=0.0, width=1.0):
    return np.exp(-(((x - at) / width) ** 2) / 2) / width


def bells(*modes):
    def cdf(x):
        return sum(special.ndtr((x - at) / width) for at, width in modes) / len(modes)

    return (lambda x: sum(bell(x, *mode) for mode in modes)), LINE, cdf


def polygon(x, y):
    """A density of straight pieces, with a jump wherever an x is repeated."""
    x, y = np.array(x, float), np.array(y, float)
    areas = np.append(0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))

    def cdf(z):
        i = np.searchsorted(x[1:-1], z)
        return (areas[i] + (z - x[i]) * (y[i] + np.interp(z, x, y)) / 2) / areas[-1]

    return (lambda z: np.interp(z, x, y, left=0, right=0)), LINE, cdf


def cauchy_cdf(x):
    return np.arctan2(1, -x) / np.pi


DENSITIES = {
    "gap": (gapped, (0, 4), lambda x: np.minimum(x, 1) ** 2 / 2 + np.maximum(x - 3, 0) / 2),
    "jumps": polygon([0.1, 0.7, 0.7, 2.2, 2.2, 9], [1, 1, 5, 5, 0.1, 0.1]),
    "narrow gap": polygon([0, 0.5, 0.5, 0.51, 0.51, 1], [1, 1, 0, 0, 1, 1]),
    "far boxes": polygon([-50, -49, -49, 300, 300, 302], [1, 1, 0, 0, 1, 1]),
    "kinks": polygon(np.arange(40) * 0.37, il.uniforms(40, rng=2)),
    "laplace": (lambda x: np.exp(-abs(x - 0.3)), LINE, stats.laplace(0.3).cdf),
    "pole": (lambda x: x**-0.5 * np.exp(-x), HALF, lambda x: special.erf(np.sqrt(x))),
    "strong pole": (lambda x: x**-0.95, (0, 1), lambda x: x**0.05),
    "inner pole": (
        lambda x: abs(x) ** -0.5,
        (-1, 4),
        lambda x: (1 + np.sign(x) * abs(x) ** 0.5) / 3,
    ),
    "log pole": (lambda x: -math.log(x), (0, 1), lambda x: x - x * np.log(x)),
    "pareto": (lambda x: x**-1.5, (1, inf), lambda x: 1 - x**-0.5),
    "tiny pareto": (lambda x: 1e-290 * x**-1.5, (1, inf), lambda x: 1 - x**-0.5),
    "two heavy tails": (
        lambda x: (1 + x * x) ** -0.75,
        LINE,
        lambda x: special.stdtr(0.5, x / 2**0.5),
    ),
    "levy": (lambda x: x**-1.5 * np.exp(-0.5 / x), HALF, lambda x: special.erfc((0.5 / x) ** 0.5)),
    "cauchy": (lambda x: 1 / (1 + x * x), LINE, cauchy_cdf),
    "tiny bell": (lambda x: 1e-290 * bell(x, 100), LINE, lambda x: special.ndtr(x - 100)),
    "tiny triangle": (
        lambda x: 1e-290 * np.maximum(0, 1 - abs(x - 5)),
        LINE,
        stats.triang(0.5, 4, 2).cdf,
    ),
    "huge bell": (lambda x: 1e290 * bell(x), LINE, special.ndtr),
    "far mode": bells((-123_456, 1)),
    "narrow mode": bells((1e-6, 1e-8)),
    "needle": bells((100, 0.001)),
    "wide mode": bells((3e12, 1e10)),
    "distant modes": bells((0, 1), (10_000, 1)),
    "three modes": bells((-1000, 0.5), (3, 0.01), (777, 40)),
    "mode on a tail": (
        lambda x: 1 / np.pi / (1 + x * x) + bell(x, 500) / (2 * np.pi) ** 0.5,
        LINE,
        lambda x: (cauchy_cdf(x) + special.ndtr(x - 500)) / 2,
    ),
    "far support": (lambda x: np.exp(1e4 - x), (1e4, inf), lambda x: -np.expm1(1e4 - x)),
    "overflows far out": (lambda x: x**120 * np.exp(-x), HALF, lambda x: special.gammainc(121, x)),
    "scalar overflow": (lambda x: math.exp(x) / (1 + math.exp(x)) ** 2, LINE, special.expit),
    "likelihood": (
        lambda x: x**473 * (1 - x) ** 507,
        (0, 1),
        lambda x: special.betainc(474, 508, x),
    ),
    "lognormal": (lambda x: bell(np.log(x), 0, 5) / x, HALF, lambda x: special.ndtr(np.log(x) / 5)),
    "waves": (
        lambda x: np.sin(x) ** 2,
        (0, 50 * np.pi),
        lambda x: (x - np.sin(2 * x) / 2) / 50 / np.pi,
    ),
    "semicircle": (lambda x: math.sqrt(1 - x * x), (-1, 1), stats.semicircular.cdf),
    "constant": (lambda x: 3, (-2, 5), lambda x: (x + 2) / 7),
}


@pytest.mark.parametrize(("f", "support", "cdf"), DENSITIES.values(), ids=DENSITIES)
def test_a_density_is_inverted_to_1e_10_with_no_hints(f, support, cdf):
    law = il.from_density(f, support)
    x = law.quantile(U)
    assert np.abs(cdf(x) - U).max() <= 1e-10 and law.error <= 1e-10
    assert np.abs(law.cdf(x) - cdf(x)).max() <= 1e-10
    assert np.abs(1 - cdf(law.quantile(U, upper=True)) - U).max() <= 1e-10
    assert (np.diff(x) >= 0).all()


@mp.workdps(60)
def test_a_density_keeps_relative_accuracy_in_its_tails():
    law = il.from_density(bell)
    assert law.quantile(1e-20) == pytest.approx(
        float(mp.erfinv(2 * mp.mpf(1e-20) - 1)) * 2**0.5, rel=1e-9
    )
    assert law.sf(10) == pytest.approx(float(mp.ncdf(-10)), rel=1e-8, abs=0)
    assert il.from_density(lambda x: x**-3, (1, inf)).quantile(1e-20, upper=True) == pytest.approx(
        1e10
    )


def test_a_flat_part_gives_its_left_end_and_the_support_is_the_true_one():
    assert il.from_density(gapped, (0, 4)).quantile(0.5) == pytest.approx(1, abs=1e-9)
    assert il.from_density(lambda x: x - 1 if 1 < x < 2.5 else 0).support == (1, 2.5)
    assert il.from_density(bell).support == LINE


@pytest.mark.parametrize(
    ("f", "cdf"),
    [
        (lambda x: (1 - x) ** -0.5, lambda x: 1 - (1 - x) ** 0.5),
        (lambda x: (x * (1 - x)) ** -0.9, lambda x: special.betainc(0.1, 0.1, x)),
        (
            lambda x: abs(x - 0.3) ** -0.5,
            lambda x: (0.3**0.5 + np.sign(x - 0.3) * abs(x - 0.3) ** 0.5) / (0.3**0.5 + 0.7**0.5),
        ),
    ],
)
def test_a_pole_away_from_0_reports_the_error_reached(f, cdf):
    with pytest.warns(UserWarning, match="may reach"):
        law = il.from_density(f, (0, 1))
    assert np.abs(cdf(law.quantile(U)) - U).max() <= law.error < 0.05


def test_breaks_reveal_a_spike():
    def f(x):
        return bell(x) + bell(x, 2.34567, 1e-5)

    assert il.from_density(f, breaks=[2.34567]).area == pytest.approx(
        2 * (2 * math.pi) ** 0.5, rel=1e-10
    )


@pytest.mark.parametrize(
    ("f", "support", "words"),
    [
        (lambda x: 1 / x, (1, inf), "integrable"),
        (lambda x: 1e-290 / x, (1, inf), "integrable"),
        (lambda x: 1 / x, (0, 1), "integrable"),
        (lambda x: x**-2, (0, 1), "integrable"),
        (lambda x: 1 / (1 - x), (0, 1), "integrable"),
        (lambda x: 1 / abs(x - 0.3), (0, 1), "integrable"),
        (lambda x: 1 / abs(x * x - 2), (0, 2), "integrable"),
        (lambda x: 1 / (x * np.log(x)), (2, inf), "integrable"),
        (lambda x: x / (1 + x * x), HALF, "integrable"),
        (lambda x: 1, LINE, "integrable"),
        (lambda x: np.sin(x) ** 2, HALF, "integrable"),
        (lambda x: np.exp(-x), LINE, "integrable"),
        (lambda x: math.exp(-x), LINE, "integrable|undefined"),
        (np.sin, (0, 5), "negative"),
        (lambda x: x * bell(x), LINE, "negative"),
        (lambda x: bell(x) - 1e-6, (-6, 6), "negative"),
        (lambda x: np.sqrt(x) * np.exp(-x), LINE, "undefined"),
        (lambda x: 0, (0, 1), "above 0 somewhere"),
        (bell, (1, 1), "low below high"),
    ],
)
def test_what_is_not_a_density_is_refused_by_name(f, support, words):
    with pytest.raises(ValueError, match=words):
        il.from_density(f, support)


def test_a_cdf_gets_its_true_generalised_inverse():
    def F(x):  # an atom at -1, a slope, a flat part, and an atom at 7
        return 0 if x < -1 else 0.25 if x < 0 else 0.25 + min(x, 0.5) if x < 7 else 1

    law = il.from_cdf(F)
    assert law.quantile([0, 0.1, 0.25, 0.76, 1]).tolist() == [-1, -1, -1, 7, 7]
    assert law.quantile([0.5, 0.75]) == pytest.approx([0.25, 0.5], rel=1e-15)
    assert law.quantile(0.25, upper=True) == pytest.approx(0.5, rel=1e-15)
    x = law.quantile(U[::10])
    assert (law.cdf(x) >= U[::10]).all() and (law.cdf(np.nextafter(x, -inf)) < U[::10]).all()
    assert law.mean() == pytest.approx(-0.25 + 0.125 + 1.75, rel=1e-9)
    assert law.truncate(0.5, 7).quantile(0.1) == 7


@pytest.mark.parametrize(
    ("F", "support", "ends"),
    [
        (lambda x: math.exp(x) / (1 + math.exp(x)), LINE, LINE),
        (lambda x: np.exp(x) / (1 + np.exp(x)), LINE, LINE),
        (lambda x: 0.5 + x / 2 / np.sqrt(1 + x * x), LINE, LINE),
        (lambda x: 0.5 + 0.5 * math.erf(x - 1e5), LINE, LINE),
        (lambda x: x / (1 + x), HALF, HALF),
        (lambda x: np.clip(x, 0, 1) ** 4, LINE, (0, 1)),
        (lambda x: 1 - x**-0.5 if x > 1 else 0, LINE, (1, inf)),
        (lambda x: 1 - math.exp(-1 / (1 - x) + 1), (0, 1), (0, 1)),
    ],
)
def test_cdfs_as_people_write_them(F, support, ends):
    law = il.from_cdf(F, support)
    assert law.support == ends
    assert [F(x) for x in law.quantile([0.01, 0.5, 0.99]).tolist()] == pytest.approx(
        [0.01, 0.5, 0.99]
    )


@pytest.mark.parametrize(
    ("F", "support", "words"),
    [
        (lambda x: np.exp(-x), HALF, "never decrease"),
        (lambda x: 1 - np.exp(-x), LINE, "between 0 and 1"),
        (lambda x: x / 2, (0, 1), "rise to 1"),
        (lambda x: 0.5 + special.expit(x) / 2, LINE, "start from 0"),
        (lambda x: math.nan, LINE, "undefined"),
    ],
)
def test_what_is_not_a_cdf_is_refused_by_name(F, support, words):
    with pytest.raises(ValueError, match=words):
        il.from_cdf(F, support)


def test_a_pmf_ends_when_its_sum_stalls_or_its_formula_overflows():
    poisson = il.from_pmf(lambda k: math.exp(-4) * 4**k / math.factorial(k))
    assert poisson.quantile([0.5, 1]).tolist() == [4, inf] and poisson.mean() == pytest.approx(4)
    assert poisson.quantile(1 - 2**-53) == 29  # the tail at 28 is 6.9e-16, and at 29 it is 9.1e-17
    assert il.from_pmf(lambda j: [0.6, 0.3, 0.1][j]).quantile([0.9, 1]).tolist() == [1, 2]
    assert il.from_pmf(lambda j: 1 / 6 if j <= 6 else 0, start=1).quantile(5 / 6) == 5
    assert il.from_pmf(lambda j: 0.5 * (j == 0) + 0.5 * (j == 50_000)).quantile(0.7) == 50_000


def test_a_pmf_may_have_a_tail_too_long_to_add_up():
    law = il.from_pmf(lambda j: 1 / j / (j + 1), start=1)  # its tail is 1 / (j + 1)
    assert law.quantile([0.55, 0.99997]).tolist() == [2, 33333]
    assert law.quantile(3e-9, upper=True) == 333_333_333 and law.mean() == inf
    assert il.from_pmf(lambda j: 1e-8 * np.exp(j * np.log1p(-1e-8))).median() == 69314717


@pytest.mark.parametrize(
    ("p", "words"),
    [
        (lambda j: 0.5**j / 2, "adds up to 0.5"),
        (lambda j: 1 / 2**j / 2, "adds up to 0.5"),
        (lambda j: 0.333 * (j < 4), "adds up to 0.999"),
        (lambda j: 0.5, "add up to 1"),
        (lambda j: 0.01 / j, "add up to 1"),
        (lambda j: 0.5 / j**2, "adds up to 0.822467"),
        (lambda j: 0.5 - j / 4, "negative"),
    ],
)
def test_probabilities_that_do_not_add_up_are_refused(p, words):
    with pytest.raises(ValueError, match=words):
        il.from_pmf(p, start=1)


def test_scipy_is_held_to_the_laws():
    assert il.from_scipy(stats.randint(1, 7)).quantile([0, 5 / 6, 1]).tolist() == [1, 5, 6]
    assert il.from_scipy(stats.poisson(3)).quantile(1e-20, upper=True) == 30
    assert il.from_scipy(stats.dlaplace(1)).quantile([0, 0.5]).tolist() == [-inf, 0]
    assert il.from_scipy(stats.rv_discrete(values=([0.5, 2], [0.3, 0.7]))).quantile(0.3) == 0.5
    assert math.isnan(il.from_scipy(stats.t(1)).mean())
    with pytest.raises(TypeError, match="parameters filled in"):
        il.from_scipy(stats.chi2)
    with pytest.raises(ValueError, match=r"chi2\(-1\)"):
        il.from_scipy(stats.chi2(-1))
