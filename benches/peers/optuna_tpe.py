"""Optuna's TPE, asked and told over standard input, so that the problems exist once, in Rust.

start SEED BATCH KIND:LOW:HIGH ...   begins a study
ask                                  answers with the next trial's values, or nan for one that is absent
tell VALUE                           finishes the oldest open trial

A parameter that ends in :PARENT:FIRST:LAST is there only while the one at that position is, with a
value in that range.
"""

import math
import sys
import warnings
from collections import deque

import optuna


def suggest(trial: optuna.Trial, words: list[str]) -> list[float]:
    """The value of each parameter that the words describe."""
    values: list[float] = []
    for i, word in enumerate(words):
        kind, low, high, *guard = word.split(":")
        if guard and not int(guard[1]) <= values[int(guard[0])] <= int(guard[2]):
            values.append(math.nan)
        elif kind == "cat":
            values.append(trial.suggest_categorical(f"x{i}", range(int(high) + 1)))
        elif kind == "int":
            values.append(trial.suggest_int(f"x{i}", int(low), int(high)))
        else:
            values.append(trial.suggest_float(f"x{i}", float(low), float(high), log=kind == "log"))
    return values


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
            space = words[2:]
            print()
        elif command == "ask":
            trials.append(study.ask())
            print(*suggest(trials[-1], space))
        else:
            study.tell(trials.popleft(), float(words[0]))
            print()


if __name__ == "__main__":
    main()
