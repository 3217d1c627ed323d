"""pymoo on permutations and subsets, over standard input, so that the problems exist once, in Rust.

The first line is SEED OBJECTIVES ITEMS CHOSEN AMONG REALS, and each later one has the values of
the last generation. Each is answered with a generation: for each individual its order or its
members, and then its reals.
"""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

POPULATION = 50
Members = NDArray[np.int64]


class KeepShared(Crossover):  # type: ignore[misc]
    """What the parents share and some of the rest, as pymoo's manual advises for subsets."""

    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__(2, 1)
        self.rng = rng

    def child(self, a: Members, b: Members) -> Members:
        """As large as its parents."""
        shared, rest = np.intersect1d(a, b), self.rng.permutation(np.setxor1d(a, b))
        return np.sort(np.concatenate([shared, rest])[: len(a)])

    def _do(self, _problem: Problem, parents: Members, *_: object, **__: object) -> Members:
        return np.array([[self.child(a, b) for a, b in zip(*parents, strict=True)]])


class Trade(Mutation):  # type: ignore[misc]
    """Exchanges a member for an outsider."""

    def __init__(self, rng: np.random.Generator, among: int) -> None:
        super().__init__()
        self.rng, self.everyone = rng, np.arange(among)

    def _do(self, _problem: Problem, teams: Members, *_: object, **__: object) -> Members:
        for team in teams:
            team[self.rng.integers(len(team))] = self.rng.choice(np.setdiff1d(self.everyone, team))
        return np.sort(teams)


def operators(seed: int, chosen: int, among: int, n_reals: int) -> dict[str, Any]:
    """An order beside reals is a list of random keys, with pymoo's default operators."""
    rng = np.random.default_rng(seed)
    if n_reals:
        return {}
    if chosen:
        start = [np.sort(rng.choice(among, chosen, replace=False)) for _ in range(POPULATION)]
        return {
            "sampling": np.array(start),
            "crossover": KeepShared(rng),
            "mutation": Trade(rng, among),
        }
    sampling = PermutationRandomSampling()
    return {"sampling": sampling, "crossover": OrderCrossover(), "mutation": InversionMutation()}


def main() -> None:
    """Answers each line with one line."""
    seed, n_objectives, n_items, chosen, among, n_reals = map(int, input().split())
    top = 1 if n_reals else n_items + among - 1
    problem = Problem(n_var=n_items + chosen + n_reals, n_obj=n_objectives, xl=0, xu=top)
    kind = GA if n_objectives == 1 else NSGA2
    algorithm = kind(pop_size=POPULATION, **operators(seed, chosen, among, n_reals))
    algorithm.setup(problem, termination=("n_eval", 10**9), seed=seed)
    while True:
        generation = algorithm.ask()
        x = generation.get("X")
        if n_reals:
            x = np.hstack([np.argsort(x[:, :n_items]), x[:, n_items:]])
        print(*x.ravel().tolist())
        if not (line := sys.stdin.readline()):
            return
        generation.set("F", np.array(line.split(), dtype=float).reshape(-1, n_objectives))
        algorithm.tell(infills=generation)


if __name__ == "__main__":
    main()
