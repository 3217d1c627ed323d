"""Runs moocore's kernels on the points that benches/crates/pareto sends.

`points WIDTH VALUE...` sets the points, `time KERNEL` answers with processor seconds, and
`result KERNEL` with the values. Objectives are negated beforehand, so that moocore minimises
without a copy.
"""

import sys
import time

import moocore  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray


def run(kernel: str, points: NDArray[np.float64], origin: NDArray[np.float64]) -> object:
    if kernel == "rank":
        return moocore.pareto_rank(points)
    if kernel == "hypervolume":
        return moocore.hypervolume(points, ref=origin)
    return moocore.hv_contributions(points, ref=origin)


def main() -> None:
    points, origin = np.empty((0, 0)), np.empty(0)
    for line in sys.stdin:
        verb, subject, *values = line.split()
        if verb == "points":
            points = -np.array(values, dtype=np.float64).reshape(-1, int(subject))
            origin = np.zeros(int(subject))
            print(len(points))
            continue
        start = time.thread_time()
        result = run(subject, points, origin)
        seconds = time.thread_time() - start
        print(*([seconds] if verb == "time" else np.asarray(result).ravel()))


if __name__ == "__main__":
    main()
