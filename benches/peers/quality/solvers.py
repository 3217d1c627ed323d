"""The peers for one objective without constraints. Each goes on until the objective raises."""

from collections.abc import Callable
from typing import Any

import cma
import numpy as np
import optuna
from cmaes import CatCMAwM, CMAwM
from problems import Point, Variable
from scipy.optimize import differential_evolution

Objective = Callable[[Point], float]
Solver = Callable[[list[Variable], Objective, int], None]


def box(variables: list[Variable]) -> tuple[Any, Any, Any]:
    """The lower and upper bounds, and which variables are whole numbers."""
    kinds, low, high = zip(*variables)
    return np.array(low), np.array(high), np.array(kinds) != "real"


def cma_with_margin(variables: list[Variable], objective: Objective, seed: int) -> None:
    """Restarts from a random mean with a doubled population."""
    rng = np.random.default_rng(seed)
    low, high, whole = box(variables)
    size = None
    while True:
        run = CMAwM(
            mean=rng.uniform(low, high),
            sigma=2.0,
            bounds=np.column_stack([low, high]),
            steps=whole.astype(float),
            population_size=size,
            seed=int(rng.integers(2**31)),
        )
        while True:
            asked = [run.ask() for _ in range(run.population_size)]
            run.tell([(raw, objective(x)) for x, raw in asked])
            if run.should_stop():
                break
        size = 2 * run.population_size


def cat_cma(variables: list[Variable], objective: Objective, seed: int) -> None:
    """Its defaults, with two-valued variables as categories, and the same restarts."""
    rng = np.random.default_rng(seed)
    low, high, whole = box(variables)
    levels = np.array([kind == "cat" for kind, _, _ in variables]) | whole & (high - low == 1)
    reals, ints = ~whole, whole & ~levels
    size = None
    while True:
        run = CatCMAwM(
            x_space=np.column_stack([low, high])[reals].tolist() or None,
            z_space=[range(int(a), int(b) + 1) for a, b in zip(low[ints], high[ints])] or None,
            c_space=[int(count) for count in (high - low + 1)[levels]] or None,
            population_size=size,
            seed=int(rng.integers(2**31)),
        )
        while True:
            told = []
            for _ in range(run.population_size):
                asked, x = run.ask(), np.zeros(len(variables))
                if reals.any():
                    x[reals] = asked.x
                if ints.any():
                    x[ints] = asked.z
                if levels.any():
                    x[levels] = low[levels] + asked.c.argmax(axis=1)
                told.append((asked, objective(x.tolist())))
            run.tell(told)
            if not levels.all() and run.should_stop():
                break
        size = 2 * run.population_size


def lq_cma(variables: list[Variable], objective: Objective, seed: int) -> None:
    """The same restarts, from the inner four fifths of the box, with steps of a fifth of it."""
    rng = np.random.default_rng(seed)
    low, high, whole = box(variables)
    options = {
        "bounds": [low - 0.49 * whole, high + 0.49 * whole],
        "CMA_stds": high - low,
        "integer_variables": np.flatnonzero(whole).tolist(),
        "seed": seed,
        "verbose": -9,
    }
    while True:
        cma.fmin_lq_surr2(
            lambda x: objective(np.clip(np.where(whole, np.round(x), x), low, high).tolist()),
            lambda: low + (high - low) * rng.uniform(0.1, 0.9, len(variables)),
            0.2,
            dict(options),
            restarts=9,
        )


def scipy_de(variables: list[Variable], objective: Objective, seed: int) -> None:
    rng = np.random.default_rng(seed)
    low, high, whole = box(variables)
    while True:
        differential_evolution(
            objective,
            list(zip(low, high)),
            integrality=whole,
            popsize=5,
            tol=0,
            atol=1e-11,
            polish=False,
            rng=rng,
        )


def tpe(variables: list[Variable], objective: Objective, seed: int) -> None:
    def value(trial: optuna.Trial) -> float:
        return objective(
            [
                trial.suggest_float(f"x{i}", low, high)
                if kind == "real"
                else trial.suggest_int(f"x{i}", int(low), int(high))
                for i, (kind, low, high) in enumerate(variables)
            ]
        )

    optuna.logging.set_verbosity(optuna.logging.CRITICAL)
    optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed)).optimize(value)


SOLVERS: dict[str, Solver] = {
    "cmaes CMAwM": cma_with_margin,
    "cmaes CatCMAwM": cat_cma,
    "pycma lq-CMA-ES": lq_cma,
    "scipy DE": scipy_de,
    "Optuna TPE": tpe,
}
