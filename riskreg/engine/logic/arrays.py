"""Array types, and the check on probabilities that callers pass in."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]


def chances(
    variables: int, p: ArrayLike, q: ArrayLike | None = None, *, scalar: bool = False
) -> tuple[Floats, Floats]:
    """`p` and `q` (by default 1 − p) as arrays with one row a variable, all within [0, 1]."""
    true = np.array(p, np.float64, order="C")
    false = 1 - true if q is None else np.array(q, np.float64, order="C")
    if (
        true.ndim not in ((1,) if scalar else (1, 2))
        or len(true) < variables
        or false.shape != true.shape
    ):
        raise ValueError(
            f"p and q need one {'value' if scalar else 'row'} for each of {variables} variables"
        )
    if not ((true >= 0) & (false >= 0) & (abs(true + false - 1) < 1e-6)).all():
        raise ValueError("p and q must lie in [0, 1] and add up to 1")
    return true, false
