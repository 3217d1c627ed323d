"""Runs pygmo's NSGA-II for benches/crates/nsga2.

Each line is `PROBLEM SIZE GENERATIONS SEED`. The answer is the processor seconds, and then the
objective values of the last population.
"""

import sys
import time

import pygmo  # type: ignore[import-untyped]

PROBLEMS = {
    "ZDT1": pygmo.problem(pygmo.zdt(prob_id=1, param=30)),
    "DTLZ2": pygmo.problem(pygmo.dtlz(prob_id=2, dim=12, fdim=3)),
}


def main() -> None:
    for line in sys.stdin:
        name, *numbers = line.split()
        size, generations, seed = map(int, numbers)
        problem = PROBLEMS[name]
        rate = 1 / problem.get_nx()
        nsga2 = pygmo.nsga2(gen=generations, cr=0.9, eta_c=15, m=rate, eta_m=20, seed=seed)
        algorithm = pygmo.algorithm(nsga2)
        start = time.thread_time()
        population = algorithm.evolve(pygmo.population(problem, size, seed=seed))
        print(time.thread_time() - start, *population.get_f().ravel())


if __name__ == "__main__":
    main()
