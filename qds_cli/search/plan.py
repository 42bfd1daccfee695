"""How much searching each effort buys. Budgets count passes over the graph, never seconds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from qds_cli.search.climb import MAX_LEVELS
from qds_cli.search.problem import Problem

# Qds has distant optima that differ in how far its densest cores reach. With the split penalty
# weakened at first, cores form undisturbed; overdoing it once then lets them take in their rims.
PENALTY_SCALES = (0.3, 0.6, 1.4)
# No one density of the start suits every graph, so the attempts take these in turn.
START_DENSITIES = (0.2, 0.3, 0.14)


class Pass(NamedTuple):
    levels: int = MAX_LEVELS
    temperature: float = 0
    penalty_scale: float = 1


class Attempt(NamedTuple):
    start_density: float | None  # None to start under the objective itself
    passes: list[Pass]


class Plan(NamedTuple):
    attempts: list[Attempt]
    is_parallel: bool
    polish_rounds: int
    polish_levels: int

    @property
    def pass_count(self) -> int:
        return sum(1 + len(attempt.passes) for attempt in self.attempts)


TUNE = {}


def plan_search(problem: Problem, effort: str) -> Plan:
    size = problem.level.entry_count + 4 * problem.level.node_count
    if not problem.rewards_density:
        n, c = (4, 3) if size < 20_000 else (2, 3) if size < 800_000 else (1, 1)
        return Plan([Attempt(None, [Pass()] * TUNE.get("c", c))] * TUNE.get("n", n), size > 5000, TUNE.get("polish", 0), 40)
    n, c, hi = (4, 6, .3) if size < 20_000 else (2, 6, .2) if size < 150_000 else (2, 5, 0) if size < 300_000 else (1, 4, 0)
    n, c, hi = TUNE.get("n", n), TUNE.get("c", c), TUNE.get("hi", hi)
    degrees = problem.level.degrees().astype(np.float64)
    hubs = float((degrees * degrees).mean() / degrees.mean() ** 2)
    lam = TUNE.get("lam", PENALTY_SCALES); lv = TUNE.get("lv", (3,)); gf = TUNE.get("gf", START_DENSITIES)
    passes = [Pass(lv[i % len(lv)], hi * (1 - i / (c - 1)), lam[i] if i < len(lam) else 1) for i in range(c)]
    return Plan([Attempt(gf[i % len(gf)] / hubs ** (1 / 3), passes) for i in range(n)], size > 5000, TUNE.get("polish", 1), TUNE.get("plv", 1))
