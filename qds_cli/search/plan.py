"""How much searching each effort buys. Budgets count passes over the graph, never seconds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from qds_cli.search.climb import MAX_LEVELS, Pass
from qds_cli.search.problem import Problem

# Qds has distant optima that differ in how far its densest cores reach. With the split penalty
# weakened at first, cores form undisturbed; overdoing it once then lets them take in their rims.
PENALTY_SCALES = (0.3, 0.6, 1.4)
# No one density suits the start on every graph, so attempts take these in turn. They are lowered
# on graphs with hubs, whose best communities are sparser.
START_DENSITIES = (0.28, 0.15, 0.22, 0.18)
# Nodes, small groups and whole communities: the densest communities have no further levels.
DENSE_LEVELS = 3
TEMPERATURE = 0.5

# Sizes of graphs, in the unit of ``_size``.
TINY, SMALL, MEDIUM, LARGE = 5_000, 60_000, 150_000, 1_000_000
# What ``--effort best`` spends, as the size of the graph times the passes over it.
BEST_WORK = 36_000_000
BEST_PASSES = (120, 2_000)


class Attempt(NamedTuple):
    start_density: float | None  # None to start under the objective itself
    passes: list[Pass]


class Plan(NamedTuple):
    attempts: list[Attempt]
    # Attempts run in pairs, and stop once the best two differ by no more than this fraction.
    agreement: float
    # Then the best two go on through each of these lists of passes.
    reheats: list[list[Pass]]
    polish_rounds: int
    polish_levels: int
    is_parallel: bool

    @property
    def pass_count(self) -> int:
        trying = sum(1 + len(attempt.passes) for attempt in self.attempts)
        return trying + 2 * sum(map(len, self.reheats))


TUNE = {}


def plan_search(problem: Problem, effort: str) -> Plan:
    size = _size(problem)
    if effort == "best":
        return _best_plan(problem, size)
    attempts, passes, temperature = 1, 2, 0.0
    if effort == "normal" and problem.rewards_density:
        if size < TINY:
            attempts, passes, temperature = 8, 8, TEMPERATURE
        elif size < SMALL:
            attempts, passes, temperature = 4, 5, TEMPERATURE
        elif size < MEDIUM:
            attempts, passes, temperature = 2, 5, TEMPERATURE
        elif size < LARGE / 3:
            attempts, passes = 2, 5
        elif size < LARGE:
            passes = 4
    elif effort == "normal":
        attempts, passes = (8 if size < TINY else 4 if size < LARGE else 1), 3
    return Plan(
        _attempts(problem, TUNE.get("n", attempts), TUNE.get("c", passes), TUNE.get("hi", temperature)),
        agreement=1e-3 if problem.rewards_density and size >= TINY else 1e-6,
        reheats=[],
        polish_rounds=int(problem.rewards_density or (effort == "normal" and size < LARGE)),
        polish_levels=1,
        is_parallel=size >= TINY,
    )


def _best_plan(problem: Problem, size: int) -> Plan:
    """Half of the passes look for the best basin, and half anneal the best two found."""
    budget = int(np.clip(BEST_WORK // size, *BEST_PASSES))
    passes = TUNE.get("c", 10)
    reheats = TUNE.get("r", 3)
    hi = TUNE.get("hi", TEMPERATURE)
    f = TUNE.get("f", .5)
    return Plan(
        _attempts(problem, 2 * max(1, int(budget * f) // (2 * passes)), passes, hi),
        agreement=-1,
        reheats=[_passes(problem, int(budget * (1 - f)) // (2 * reheats), hi * TUNE.get("d", .7) ** i, TUNE.get("lam", ())) for i in range(reheats)],
        polish_rounds=5,
        polish_levels=MAX_LEVELS,
        is_parallel=size >= TINY,
    )


def _size(problem: Problem) -> int:
    """Roughly the cost of a pass, in arcs read."""
    return problem.level.entry_count + 4 * problem.level.node_count


def _attempts(problem: Problem, count: int, passes: int, temperature: float) -> list[Attempt]:
    if not problem.rewards_density:
        return [Attempt(None, _passes(problem, passes, temperature, ()))] * count
    degrees = problem.level.degrees().astype(np.float64)
    # 1 on a regular graph. A neighbour's mean degree, over a node's.
    hub_index = float((degrees * degrees).mean() / degrees.mean() ** 2) if degrees.any() else 1.0
    densities = START_DENSITIES if count > 1 else START_DENSITIES[2:]
    scales = PENALTY_SCALES if passes > len(PENALTY_SCALES) else PENALTY_SCALES[1:2]
    schedule = _passes(problem, passes, temperature, scales)
    return [
        Attempt(densities[i % len(densities)] / hub_index ** (1 / 3), schedule)
        for i in range(count)
    ]


def _passes(
    problem: Problem, count: int, temperature: float, penalty_scales: tuple[float, ...]
) -> list[Pass]:
    """Passes that cool evenly to 0."""
    levels = DENSE_LEVELS if problem.rewards_density else MAX_LEVELS
    scales = [*penalty_scales, *[1.0] * count]
    return [Pass(levels, temperature * (1 - i / (count - 1)), scales[i]) for i in range(count)]
