"""Writes gaussian_process.json: what scikit-learn predicts with a fixed Matérn 5/2 kernel."""

import json
from pathlib import Path

import numpy as np
import sklearn  # type: ignore[import-untyped]
from numpy.typing import NDArray
from sklearn.gaussian_process import GaussianProcessRegressor  # type: ignore[import-untyped]
from sklearn.gaussian_process.kernels import Matern  # type: ignore[import-untyped]

LEVELS = 3


def features(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """A real in -2..=3, one in 0.001..=10 on a log scale, an integer in 1..=9 and a level."""
    x, rate, n, level = points.T
    numbers = np.column_stack([(x + 2) / 5, np.log(rate / 1e-3) / np.log(1e4), (n - 1) / 8])
    # One-hot columns, scaled so that two different levels are 1 apart.
    return np.hstack([numbers, np.eye(LEVELS)[level.astype(int)] / np.sqrt(2)])


def sample(rng: np.random.Generator, n: int) -> NDArray[np.float64]:
    """Draws n points of that space."""
    reals = [rng.uniform(-2, 3, n).round(3), (10 ** rng.uniform(-3, 1, n)).round(5)]
    return np.column_stack([*reals, rng.integers(1, 10, n), rng.integers(0, LEVELS, n)])


def case(rng: np.random.Generator, n: int, noise: float) -> dict[str, object]:
    """Fits n points, and predicts six new ones and two known ones."""
    known = sample(rng, n)
    queries = np.vstack([sample(rng, 6), known[:2]])
    x, rate, count, level = known.T
    values = (10 + np.sin(2 * x) * count + np.log(rate) + level**2).round(4)
    lengths = rng.uniform(0.2, 2, 4).round(2)
    kernel = Matern(np.append(lengths[:3], [lengths[3]] * LEVELS), nu=2.5)
    model = GaussianProcessRegressor(kernel, alpha=noise, optimizer=None, normalize_y=True)
    mean, se = model.fit(features(known), values).predict(features(queries), return_std=True)
    arrays = {"length_scales": lengths, "known": known, "values": values}
    arrays |= {"queries": queries, "mean": mean, "se": se}
    return {"noise": noise} | {name: array.tolist() for name, array in arrays.items()}


def main() -> None:
    """Writes the file beside this one."""
    rng = np.random.default_rng(1)
    cases = [case(rng, n, noise) for n in (2, 7, 30) for noise in (1e-6, 0.05)]
    about = f"scikit-learn {sklearn.__version__}, by gaussian_process.py"
    text = json.dumps({"about": about, "cases": cases}, separators=(",", ":"))
    Path(__file__).with_suffix(".json").write_text(text + "\n")


if __name__ == "__main__":
    main()
