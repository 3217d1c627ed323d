"""Optuna's TPE, asked and told over standard input, so that the problems exist once, in Rust.

start SEED BATCH KIND:LOW:HIGH ...   begins a study
ask                                  answers with the next trial's values
tell VALUE                           finishes the oldest open trial
"""

import sys
import warnings
from collections import deque

import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)


def distribution(text: str) -> BaseDistribution:
    """The distribution that KIND:LOW:HIGH describes."""
    kind, low, high = text.split(":")
    if kind == "cat":
        return CategoricalDistribution(range(int(high) + 1))
    if kind == "int":
        return IntDistribution(int(low), int(high))
    return FloatDistribution(float(low), float(high), log=kind == "log")


def main() -> None:
    """Answers each line with one line."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
    trials: deque[optuna.Trial] = deque()
    for line in sys.stdin:
        command, *words = line.split()
        if command == "start":
            # Optuna advises the constant liar where trials run side by side.
            sampler = optuna.samplers.TPESampler(seed=int(words[0]), constant_liar=words[1] != "1")
            study = optuna.create_study(sampler=sampler)
            space = {f"x{i}": distribution(word) for i, word in enumerate(words[2:])}
            print()
        elif command == "ask":
            trials.append(study.ask(space))
            print(*(trials[-1].params[name] for name in space))
        else:
            study.tell(trials.popleft(), float(words[0]))
            print()


if __name__ == "__main__":
    main()
