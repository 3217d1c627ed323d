"""Runs pygmo's `sga` on its own compiled Rastrigin function, for benches/crates/runs.

`DIMENSION POPULATION GENERATIONS RATE` answers with processor seconds, evaluations and the best.
"""

import sys
import time

import pygmo  # type: ignore[import-untyped]


def main() -> None:
    for line in sys.stdin:
        *sizes, rate = line.split()
        dimension, size, generations = map(int, sizes)
        search = pygmo.sga(
            gen=generations,
            cr=0.5,
            crossover="binomial",
            m=float(rate),
            mutation="gaussian",
            param_m=0.01,
            selection="tournament",
            param_s=3,
            seed=1,
        )
        start = time.process_time()
        population = pygmo.population(pygmo.rastrigin(dimension), size, seed=1)
        population = pygmo.algorithm(search).evolve(population)
        seconds = time.process_time() - start
        print(seconds, population.problem.get_fevals(), population.champion_f[0])


if __name__ == "__main__":
    main()
