"""Answers each line `DIMENSION EVALUATIONS` with the cmaes package's CPU seconds per evaluation."""

import sys
import time

import numpy as np
from cmaes import CMA

for line in sys.stdin:
    dimension, evaluations = map(int, line.split())
    cma = CMA(
        mean=np.zeros(dimension), sigma=0.5, bounds=np.tile([-5.0, 5.0], (dimension, 1)), seed=1
    )
    generations = evaluations // cma.population_size
    start = time.process_time()
    for _ in range(generations):
        asked = np.array([cma.ask() for _ in range(cma.population_size)])
        cma.tell(list(zip(asked, ((asked - 1) ** 2).sum(axis=1))))
    print((time.process_time() - start) / (generations * cma.population_size))
