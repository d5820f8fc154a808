"""Checks of what users pass in. Each returns the value in the type the formulas expect."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Array = NDArray[Any]
Seed = int | np.random.Generator | None

MAX_DRAWS = 10**8
MAX_TABLE = 10**7


def shown(value: Any) -> str:
    """A value as a message should quote it: short, and 0.5 rather than np.float64(0.5)."""
    return reprlib.repr(value.tolist() if isinstance(value, np.generic | np.ndarray) else value)


def number(name: str, value: Any) -> float:
    """One real number, perhaps infinite."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a single number, got {shown(value)}.")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} must be below 1e308 in size, got {shown(value)}.") from None
    if math.isnan(result):
        raise ValueError(f"{name} must be a number, got nan.")
    return result


def finite(name: str, value: Any) -> float:
    if math.isinf(number(name, value)):
        raise ValueError(f"{name} must be finite, got {shown(value)}.")
    return float(value)


def positive(name: str, value: Any) -> float:
    if finite(name, value) <= 0:
        raise ValueError(f"{name} must be above 0, got {shown(value)}.")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    if finite(name, value) < 0:
        raise ValueError(f"{name} must be 0 or more, got {shown(value)}.")
    return float(value)


def probability(name: str, value: Any, zero: bool = True) -> float:
    p = number(name, value)
    if not (0 <= p <= 1 and (zero or p > 0)):
        allowed = "from 0 to 1" if zero else "above 0 and at most 1"
        hint = f" For {p:g}%, write {p / 100:g}." if 1 < p <= 100 else ""
        raise ValueError(f"{name} must be {allowed}, got {shown(value)}.{hint}")
    return p


def positive_probability(name: str, value: Any) -> float:
    return probability(name, value, zero=False)


def whole(name: str, value: Any, least: int = 0, most: int = 2**53, advice: str = "") -> int:
    """A whole number. 1e4 counts as one."""
    if not number(name, value).is_integer() or value < least:
        raise ValueError(f"{name} must be a whole number, {least:,} or more, got {shown(value)}.")
    if value > most:
        raise ValueError(f"{name} must be at most {most:,}, got {shown(value)}. {advice}".strip())
    return int(value)


def sample_size(value: Any, name: str = "n") -> int:
    advice = (
        "For more, make one generator, rng = np.random.default_rng(seed), and pass it to"
        " several smaller calls: each goes on where the last one stopped."
    )
    return whole(name, value, most=MAX_DRAWS, advice=advice)


def within_budget(n: int, each: float, advice: str) -> None:
    """Refuse n draws of `each` uniforms apiece, if that is more than one call may use."""
    if n * each > MAX_DRAWS:
        raise ValueError(
            f"n = {n:,} draws would take about {n * each:.3g} uniforms, and one call may take"
            f" {MAX_DRAWS:,}. {advice}"
        )


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            "rng must be a seed (a whole number, 0 or more), a NumPy Generator or None,"
            f" got {shown(rng)}."
        ) from None


def _check_length(name: str, values: Sequence[Any]) -> None:
    if values[MAX_TABLE : MAX_TABLE + 1]:  # `len` would overflow on a huge range
        raise ValueError(
            f"The length of {name} must be at most {MAX_TABLE:,}, got {shown(values)}."
            " Take it in pieces."
        )


def listed(name: str, values: Iterable[Any]) -> list[Any]:
    """The members of something that may be huge, or never end."""
    members = values if isinstance(values, range) else list(islice(values, MAX_TABLE + 1))
    _check_length(name, members)
    return list(members)


def reals(name: str, values: Any) -> Array:
    """A number or an array of numbers, with no nan. Integers stay integers."""
    if isinstance(values, Iterator | Set) or type(values) is type({}.values()):
        values = listed(name, values)
    if isinstance(values, range):
        _check_length(name, values)
    if np.ma.is_masked(values):
        raise ValueError(f"{name} must have no masked entries. Use {name}.compressed().")
    try:
        array = np.asarray(values)
        if array.dtype == object and not any(isinstance(v, str | None) for v in array.flat):
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in "biuf" or isinstance(values, Mapping):
        raise TypeError(f"{name} must be a number or an array of numbers, got {shown(values)}.")
    if array.dtype.kind == "f" and array.size and np.isnan(array.min()):
        where = f" at position {np.isnan(array).argmax()}" if array.ndim else ""
        raise ValueError(f"{name} must not be nan (a missing value), got one{where}.")
    return array


def vectorised(
    name: str, function: Callable[..., Any], probing: bool = False, integers: bool = False
) -> Callable[[Array], Floats]:
    """A user's function of one number, made to take a flat array whether or not it already does.

    When `probing` far and wide, an overflow or the like gives nan, as it would in NumPy. With
    `integers`, a single number is passed as an int, and an array as floats, which cannot wrap.
    """
    if not callable(function):
        raise TypeError(f"{name} must be a function, got {shown(function)}.")
    takes_arrays = True
    excused = (ArithmeticError, ValueError, *[LookupError] * integers) if probing else ()

    def one(x: float) -> float:
        try:
            y = function(int(x) if integers else x)
            if isinstance(y, float | numbers.Real | Decimal):
                return float(y)
        except excused:
            return math.nan
        if probing and isinstance(y, complex):
            return math.nan
        if np.size(y) != 1 or np.asarray(y).dtype.kind not in "biuf":
            got = "..." if y is ... else shown(y)
            raise TypeError(f"{name} must return a number, but for {x:g} it returned {got}.")
        return float(np.ravel(y)[0])

    def many(x: Array) -> Floats:
        nonlocal takes_arrays
        with np.errstate(all="ignore"):
            if takes_arrays:
                # A copy, which the function may overwrite; two entries, or `if` would accept it.
                given = np.resize(x, 2) if x.size < 2 else x.copy()
                try:
                    y = np.asarray(function(given))
                    if y.shape == given.shape and y.dtype.kind in "biuf":
                        return y[: x.size].astype(float, copy=False)
                except Exception:  # a real fault comes up again below, for a single number
                    pass
            y = np.array([one(point) for point in x.tolist()], dtype=float)
            takes_arrays = False
            return y

    return many
