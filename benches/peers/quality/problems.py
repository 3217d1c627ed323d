"""The test problems that COCO lacks.

`crates/quality` defines them again in Rust, and evaluates each point that a peer reports, so the
two cannot drift apart.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import pi, sqrt
from typing import Literal

Point = Sequence[float]
Values = tuple[list[float], list[float]]
Variable = tuple[Literal["real", "int", "bool", "cat"], float, float]


@dataclass(frozen=True)
class Problem:
    """`evaluate` gives the objectives and the constraints, which hold where they are at most 0."""

    variables: list[Variable]
    evaluate: Callable[[Point], Values]


def reals(count: int, low: float, high: float) -> list[Variable]:
    return [("real", low, high)] * count


def ints(count: int, low: int, high: int) -> list[Variable]:
    return [("int", low, high)] * count


def bools(count: int) -> list[Variable]:
    return [("bool", 0, 1)] * count


def cats(count: int, levels: int) -> list[Variable]:
    return [("cat", 0, levels - 1)] * count


def shifted(x: Point) -> list[float]:
    return [v - ((i * 7) % 5 - 1.7) for i, v in enumerate(x)]


def sphere(x: Point) -> float:
    return sum(v * v for v in x)


def rosenbrock(x: Point) -> float:
    return sum(100 * (b - a * a) ** 2 + (a - 1) ** 2 for a, b in pairwise(x))


def wrong(c: Point, levels: int) -> list[bool]:
    return [v != (3 * i + 1) % levels for i, v in enumerate(c)]


def sphere_categories(x: Point) -> Values:
    return [sphere(shifted(x[:5])) + sum(wrong(x[5:], 5))], []


def rosenbrock_leading(x: Point) -> Values:
    return [rosenbrock(x[:5]) + 5 - [*wrong(x[5:], 5), True].index(True)], []


def proximity(x: Point) -> Values:
    levels = [(c + i) % 5 / 5 for i, c in enumerate(x[5:])]
    return [sum((v - z) ** 2 + z for v, z in zip(x, levels))], []


def ellipsoid_bits(x: Point) -> Values:
    return [
        sum(10 ** (i / 3) * v * v for i, v in enumerate(shifted(x[:10]))) + sum(wrong(x[10:], 2))
    ], []


def chain(x: Point) -> Values:
    return [
        sum(
            (37 * i + 11 * a + 5 * b + 7 * a * b * (i + 1)) ** 2 % 23
            for i, (a, b) in enumerate(pairwise(x))
        )
    ], []


def tree(x: Point) -> Values:
    side = int(x[0])
    leaf = 2 * side + int(x[1 + side])
    return [x[3 + leaf] ** 2 + 0.1 * (leaf + 1) + x[7 + side]], []


def branches(x: Point) -> Values:
    branch = int(x[0])
    own = x[3 + 3 * branch : 6 + 3 * branch]
    cost = rosenbrock(own) / 10 if branch == 2 else sphere(shifted(own)) + 0.5 * (branch + 1)
    return [cost + abs(x[1] - 3 - 4 * branch) / 4 + abs(x[2] - 13) / 4], []


def pressure_vessel(x: Point) -> Values:
    shell, head, r, length = x[0] * 0.0625, x[1] * 0.0625, x[2], x[3]
    cost = (
        0.6224 * shell * r * length
        + 1.7781 * head * r * r
        + 3.1661 * shell**2 * length
        + 19.84 * shell**2 * r
    )
    return [cost], [
        0.0193 * r - shell,
        0.00954 * r - head,
        1_296_000 - pi * r * r * length - 4 / 3 * pi * r**3,
    ]


def speed_reducer(x: Point) -> Values:
    b, m, z, l1, l2, d1, d2 = x
    weight = 0.7854 * b * m * m * (3.3333 * z * z + 14.9334 * z - 43.0934) - 1.508 * b * (
        d1**2 + d2**2
    )
    weight += 7.4777 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
    ratios = [
        27 / (b * m * m * z),
        397.5 / (b * m * m * z * z),
        1.93 * l1**3 / (m * z * d1**4),
        1.93 * l2**3 / (m * z * d2**4),
        sqrt((745 * l1 / (m * z)) ** 2 + 16.9e6) / (110 * d1**3),
        sqrt((745 * l2 / (m * z)) ** 2 + 157.5e6) / (85 * d2**3),
        m * z / 40,
        5 * m / b,
        b / (12 * m),
        (1.5 * d1 + 1.9) / l1,
        (1.1 * d2 + 1.9) / l2,
    ]
    return [weight], [ratio - 1 for ratio in ratios]


# fmt: off
WIRES = [
    0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.020, 0.023, 0.025,
    0.028, 0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.080, 0.092, 0.105, 0.120, 0.135, 0.148,
    0.162, 0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5,
]
# fmt: on


def coil_spring(x: Point) -> Values:
    coils, wire, diameter = x[0], WIRES[int(x[1])], x[2]
    index = diameter / wire
    wahl = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    stiffness = 11.5e6 * wire**4 / (8 * coils * diameter**3)
    return [pi * pi * diameter * wire * wire * (coils + 2) / 4], [
        8000 * wahl * diameter / (pi * wire**3) - 189_000,
        1000 / stiffness + 1.05 * (coils + 2) * wire - 14,
        0.2 - wire,
        3 - index,
        300 / stiffness - 6,
        1.25 - 700 / stiffness,
    ]


def welded_beam(x: Point) -> Values:
    h, length, t, b = x
    primary = 6000 / (sqrt(2) * h * length)
    radius = sqrt(length**2 / 4 + (h + t) ** 2 / 4)
    inertia = 2 * sqrt(2) * h * length * (length**2 / 12 + (h + t) ** 2 / 4)
    torsion = 6000 * (14 + length / 2) * radius / inertia
    buckling = 4.013 * 30e6 * t * b**3 / 6 / 196 * (1 - t / 28 * sqrt(30 / 48))
    return [1.10471 * h * h * length + 0.04811 * t * b * (14 + length)], [
        sqrt(primary**2 + primary * torsion * length / radius + torsion**2) - 13_600,
        504_000 / (b * t * t) - 30_000,
        h - b,
        0.10471 * h * h + 0.04811 * t * b * (14 + length) - 5,
        0.125 - h,
        2.1952 / (t**3 * b) - 0.25,
        6000 - buckling,
    ]


def mixed_front(x: Point) -> Values:
    g = 1 + sphere([v - 0.3 for v in x[1:6]]) + sum(abs(v - 7) for v in x[6:11]) / 10
    g += (sum(wrong(x[11:16], 4)) + sum(wrong(x[16:], 2))) / 5
    return [x[0], g * (1 - sqrt(x[0] / g))], []


MIXED = {
    "sphere_categories": Problem(reals(5, -3, 3) + cats(5, 5), sphere_categories),
    "rosenbrock_leading": Problem(reals(5, -3, 3) + cats(5, 5), rosenbrock_leading),
    "proximity": Problem(reals(5, -3, 3) + cats(5, 5), proximity),
    "ellipsoid_bits": Problem(reals(10, -3, 3) + bools(10), ellipsoid_bits),
    "chain": Problem(cats(20, 4), chain),
    "tree": Problem(bools(3) + reals(4, -1, 1) + reals(2, 0, 1), tree),
    "branches": Problem(cats(1, 4) + ints(2, 0, 20) + reals(12, -3, 3), branches),
}
DESIGN = {
    "pressure_vessel": Problem(ints(2, 1, 99) + reals(2, 10, 200), pressure_vessel),
    "speed_reducer": Problem(
        reals(1, 2.6, 3.6)
        + reals(1, 0.7, 0.8)
        + ints(1, 17, 28)
        + reals(2, 7.3, 8.3)
        + reals(1, 2.9, 3.9)
        + reals(1, 5, 5.5),
        speed_reducer,
    ),
    "coil_spring": Problem(ints(1, 1, 70) + ints(1, 0, 41) + reals(1, 0.6, 3), coil_spring),
    "welded_beam": Problem(reals(1, 0.1, 2) + reals(2, 0.1, 10) + reals(1, 0.1, 2), welded_beam),
}
MIXED_FRONT = Problem(reals(6, 0, 1) + ints(5, 0, 20) + cats(5, 4) + bools(5), mixed_front)
