"""Runs the peers of the search-quality benchmark: `run.py FOLDER TABLE SEEDS`.

Each run is one line of JSON in FOLDER/peers.jsonl. Runs that are already there are not repeated.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import cocoex
import numpy as np
from cmaes import CMAwM
from problems import DESIGN, MIXED, MIXED_FRONT, Point, Problem
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.mixed import (
    MixedVariableDuplicateElimination,
    MixedVariableGA,
    MixedVariableMating,
    MixedVariableSampling,
)
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from scipy.optimize import differential_evolution

Result = dict[str, Any]
FRONTS = {"zdt1": 30, "zdt2": 30, "zdt3": 30, "zdt4": 10, "dtlz1": 7, "dtlz2": 12}


class Spent(Exception):
    """The budget is used up."""


class Trace:
    """Counts evaluations, and keeps each improvement and the best point."""

    def __init__(self, budget: int) -> None:
        self.budget = budget
        self.count = 0
        self.steps: list[tuple[int, float]] = []
        self.best: list[float] = []

    def add(self, x: Point, value: float, feasible: bool = True) -> float:
        if self.count == self.budget:
            raise Spent
        self.count += 1
        if feasible and (not self.steps or value < self.steps[-1][1]):
            self.steps.append((self.count, float(value)))
            self.best = [float(v) for v in x]
        return value


def cma_with_margin(problem: Any, trace: Trace, seed: int) -> None:
    """Restarts from a random mean with a doubled population."""
    rng = np.random.default_rng(seed)
    low, high = problem.lower_bounds, problem.upper_bounds
    steps = (np.arange(problem.dimension) < problem.number_of_integer_variables).astype(float)
    size = None
    while True:
        cma = CMAwM(
            mean=rng.uniform(low, high),
            sigma=2.0,
            bounds=np.column_stack([low, high]),
            steps=steps,
            population_size=size,
            seed=int(rng.integers(2**31)),
        )
        while True:
            asked = [cma.ask() for _ in range(cma.population_size)]
            cma.tell([(raw, trace.add(x, problem(x))) for x, raw in asked])
            if cma.should_stop():
                break
        size = 2 * cma.population_size


def scipy_de(problem: Any, trace: Trace, seed: int) -> None:
    rng = np.random.default_rng(seed)
    while True:
        differential_evolution(
            lambda x: trace.add(x, problem(x)),
            list(zip(problem.lower_bounds, problem.upper_bounds)),
            integrality=np.arange(problem.dimension) < problem.number_of_integer_variables,
            popsize=5,
            tol=0,
            atol=1e-11,
            polish=False,
            rng=rng,
        )


def bbob(
    solver: Callable[[Any, Trace, int], None],
    dimension: int,
    function: int,
    instance: int,
    seed: int,
) -> Result:
    suite = cocoex.Suite(
        "bbob-mixint",
        f"instances:{instance}",
        f"dimensions:{dimension} function_indices:{function}",
    )
    trace = Trace(1000 * dimension)
    with suppress(Spent):
        solver(suite[0], trace, 10_000 * seed + 100 * function + instance)
    return {"steps": trace.steps, "points": [trace.best], "evaluations": trace.count}


class Mixed(ElementwiseProblem):  # type: ignore[misc]
    def __init__(self, problem: Problem, trace: Trace) -> None:
        kinds = {
            "real": lambda low, high: Real(bounds=(low, high)),
            "int": lambda low, high: Integer(bounds=(low, high)),
            "bool": lambda low, high: Binary(),
            "cat": lambda low, high: Choice(options=list(range(high + 1))),
        }
        variables = {
            f"x{i}": kinds[kind](low, high) for i, (kind, low, high) in enumerate(problem.variables)
        }
        objectives, constraints = problem.evaluate([high for _, _, high in problem.variables])
        super().__init__(vars=variables, n_obj=len(objectives), n_ieq_constr=len(constraints))
        self.function, self.trace = problem.evaluate, trace

    def point(self, named: dict[str, Any]) -> list[float]:
        return [float(named[name]) for name in self.vars]

    def _evaluate(
        self, named: dict[str, Any], out: dict[str, Any], *args: Any, **kwargs: Any
    ) -> None:
        x = self.point(named)
        objectives, constraints = self.function(x)
        self.trace.add(x, objectives[0], all(g <= 0 for g in constraints))
        out["F"] = objectives
        if constraints:
            out["G"] = constraints


def mixed_ga(problem: Problem, budget: int, seed: int) -> Result:
    trace = Trace(budget)
    with suppress(Spent):
        minimize(Mixed(problem, trace), MixedVariableGA(), ("n_evals", budget), seed=seed)
    return {"steps": trace.steps, "points": [trace.best], "evaluations": trace.count}


def nsga2(name: str, seed: int) -> Result:
    result = minimize(
        get_problem(name, n_var=FRONTS[name]), NSGA2(pop_size=100), ("n_gen", 250), seed=seed
    )
    return {
        "points": result.pop.get("X").tolist(),
        "front": result.pop.get("F").tolist(),
        "evaluations": 25_000,
    }


def mixed_nsga2(seed: int) -> Result:
    problem = Mixed(MIXED_FRONT, Trace(sys.maxsize))
    algorithm = NSGA2(
        pop_size=100,
        sampling=MixedVariableSampling(),
        mating=MixedVariableMating(eliminate_duplicates=MixedVariableDuplicateElimination()),
        eliminate_duplicates=MixedVariableDuplicateElimination(),
    )
    last = minimize(problem, algorithm, ("n_gen", 100), seed=seed).pop
    return {
        "points": [problem.point(x) for x in last.get("X")],
        "front": last.get("F").tolist(),
        "evaluations": 10_000,
    }


def runs(table: str, seed: int) -> Iterator[tuple[str, str, Callable[[], Result]]]:
    if table == "bbob":
        solvers = {"scipy DE": scipy_de, "cmaes CMAwM": cma_with_margin}
        for dimension, peer, function, instance in product(
            (5, 20, 10), solvers, range(1, 25), (1, 2)
        ):
            run = partial(bbob, solvers[peer], dimension, function, instance, seed)
            yield peer, f"bbob/{dimension}/{function}/{instance}", run
    elif table == "fronts":
        for name in FRONTS:
            yield "pymoo NSGA-II", name, partial(nsga2, name, seed)
        yield "pymoo NSGA-II", "mixed_front", partial(mixed_nsga2, seed)
    else:
        problems, budget = {"mixed": (MIXED, 5_000), "design": (DESIGN, 30_000)}[table]
        for name, problem in problems.items():
            yield "pymoo MixedVariableGA", name, partial(mixed_ga, problem, budget, seed)


def main() -> None:
    path, table, seeds = Path(sys.argv[1]) / "peers.jsonl", sys.argv[2], int(sys.argv[3])
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    done = {
        (row["solver"], row["problem"], row["seed"])
        for row in map(json.loads, path.read_text().splitlines())
    }
    for seed in range(1, seeds + 1):
        for peer, problem, run in runs(table, seed):
            if (peer, problem, seed) not in done:
                start = time.process_time()
                row = {
                    "solver": peer,
                    "problem": problem,
                    "seed": seed,
                    **run(),
                    "seconds": time.process_time() - start,
                }
                with path.open("a") as file:
                    print(json.dumps(row), file=file)


if __name__ == "__main__":
    main()
