"""The default search."""

from __future__ import annotations

from dataclasses import replace

from qds_cli.arrays import Ints
from qds_cli.kernels.chance import Chance
from qds_cli.search.climb import climb
from qds_cli.search.problem import REWARDS_DISCONNECTION, Problem
from qds_cli.search.sizes import SizeLimits


def multilevel(problem: Problem, start: Ints | None, effort: str, chance: Chance) -> Ints:
    labels = start
    if labels is None:
        rough = replace(problem, min_size=1)
        if problem.objective_name in REWARDS_DISCONNECTION:
            rough = replace(rough, objective_name="cpm_of_counts", resolution=0.3)
        labels = climb(rough, problem.singles(), chance)
    labels = SizeLimits(problem).meet(labels, chance, keep_connected=True)
    for _ in range(2):
        better = climb(problem, labels, chance)
        if problem.standing(better).beats(problem.standing(labels)):
            labels = better
    return labels
