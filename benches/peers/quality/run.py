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
from problems import DESIGN, MIXED, MIXED_FRONT, Point, Problem, Values, Variable
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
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
from pymoo.util.ref_dirs import get_reference_directions
from solvers import SOLVERS, Solver
from tracking import Spent, Trace

Result = dict[str, Any]
FRONTS = {"zdt1": 30, "zdt2": 30, "zdt3": 30, "zdt4": 10, "dtlz1": 7, "dtlz2": 12}
# The suites, dimensions, evaluations per dimension and peers of each table on COCO.
COCO = {
    "mixint": (["bbob-mixint"], [10, 5, 20], 1000, ["scipy DE", "cmaes CMAwM", "cmaes CatCMAwM"]),
    "reals": (["bbob"], [10], 1000, ["pycma lq-CMA-ES"]),
    "few": (["bbob", "bbob-mixint"], [5], 40, ["pycma lq-CMA-ES", "cmaes CatCMAwM", "Optuna TPE"]),
}


def single(solver: Solver, problem: Problem, budget: int, seed: int) -> Result:
    trace = Trace(budget)
    with suppress(Spent):
        solver(problem.variables, lambda x: trace.add(x, problem.evaluate(x)[0][0]), seed)
    return {"steps": trace.steps, "points": [trace.best], "evaluations": trace.count}


def coco(solver: Solver, name: str, seed: int) -> Result:
    suite, dimension, function, instance, budget = name.split("/")
    options = f"dimensions:{dimension} function_indices:{function}"
    problem = cocoex.Suite(suite, f"instances:{instance}", options)[0]

    def evaluate(x: Point) -> Values:
        if problem.final_target_hit:
            raise Spent
        return [problem(x)], []

    variables: list[Variable] = [
        ("int" if i < problem.number_of_integer_variables else "real", low, high)
        for i, (low, high) in enumerate(zip(problem.lower_bounds, problem.upper_bounds))
    ]
    seed = 10_000 * seed + 100 * int(function) + int(instance)
    return single(solver, Problem(variables, evaluate), int(budget), seed)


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


def front(problem: Any, algorithm: Any, seed: int) -> Result:
    last = minimize(problem, algorithm, ("n_gen", 250), seed=seed).pop
    return {
        "points": last.get("X").tolist(),
        "front": last.get("F").tolist(),
        "evaluations": 25_000,
    }


def nsga2(name: str, seed: int) -> Result:
    return front(get_problem(name, n_var=FRONTS[name]), NSGA2(pop_size=100), seed)


def nsga3(name: str, objectives: int, seed: int) -> Result:
    problem = get_problem(name, n_var=FRONTS[name] - 3 + objectives, n_obj=objectives)
    directions = get_reference_directions("energy", objectives, 100, seed=1)
    return front(problem, NSGA3(directions, pop_size=100), seed)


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
    if table in COCO:
        suites, dimensions, effort, peers = COCO[table]
        for suite, dimension, peer, instance, function in product(
            suites, dimensions, peers, (1, 2), range(1, 25)
        ):
            name = f"{suite}/{dimension}/{function}/{instance}/{effort * dimension}"
            yield peer, name, partial(coco, SOLVERS[peer], name, seed)
    elif table == "many":
        for name, objectives in product(("dtlz1", "dtlz2"), (5, 8)):
            yield "pymoo NSGA-III", f"{name}_{objectives}", partial(nsga3, name, objectives, seed)
    elif table == "fronts":
        for name in FRONTS:
            yield "pymoo NSGA-II", name, partial(nsga2, name, seed)
        yield "pymoo NSGA-II", "mixed_front", partial(mixed_nsga2, seed)
    else:
        problems, budget = {"mixed": (MIXED, 5_000), "design": (DESIGN, 30_000)}[table]
        for name, problem in problems.items():
            yield "pymoo MixedVariableGA", name, partial(mixed_ga, problem, budget, seed)
            if table == "mixed":
                peer = "cmaes CatCMAwM"
                yield peer, name, partial(single, SOLVERS[peer], problem, budget, seed)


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
