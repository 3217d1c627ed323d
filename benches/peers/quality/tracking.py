"""What a run on one objective has reached."""

from problems import Point


class Spent(Exception):
    """The budget is used up, or the last target is reached."""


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
