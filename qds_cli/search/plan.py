"""How much searching each effort buys. Budgets count passes over the graph, never seconds."""

from __future__ import annotations

from itertools import cycle, islice
from math import inf
from typing import NamedTuple

import numpy as np

from qds_cli.search.climb import MAX_LEVELS, Pass
from qds_cli.search.problem import Problem

# Qds has distant optima that differ in how far its densest cores reach. With the split penalty
# weakened at first, cores form undisturbed; overdoing it once then lets them take in their rims.
OVERSHOOT = (0.3, 0.6, 1.4)
RAMP = (0.0, 0.2, 0.4, 0.6, 0.8)
BRIEF = (0.6,)
# Nothing suits every graph, so attempts take these densities of the start and scales in turn.
RECIPES = (
    (0.28, OVERSHOOT),
    (0.15, OVERSHOOT),
    (0.21, OVERSHOOT),
    (0.11, OVERSHOOT),
    (0.5, RAMP),
    (0.3, RAMP),
    (0.45, RAMP),
    (0.18, OVERSHOOT),
)
ONLY_RECIPE = (0.22, OVERSHOOT)
# Nodes, groups, and groups of groups, by which most dense communities are whole.
DENSE_LEVELS = 3
# On a smaller graph, two threads lose more in handing over the GIL than they gain.
SIZE_WORTH_A_THREAD = 12_000

# The passes that ``--effort best`` spends on a graph below each size.
BEST_PASSES = (
    (4_000, 1_200),
    (16_000, 2_400),
    (64_000, 1_400),
    (128_000, 800),
    (330_000, 400),
    (inf, 160),
)
BEST_ATTEMPT_PASSES = 8
REHEATS = (0.5, 0.35, 0.25)


class Budget(NamedTuple):
    below_size: float
    attempts: int
    passes: int
    temperature: float = 0
    agreement: float | None = None


# Small graphs have few communities, so chance does not average out, and need the most attempts.
DENSITY_BUDGETS = (
    Budget(4_000, attempts=8, passes=8, temperature=0.5, agreement=1e-6),
    Budget(8_000, attempts=8, passes=6, temperature=0.5, agreement=1e-3),
    Budget(16_000, attempts=2, passes=7, temperature=0.5),
    Budget(64_000, attempts=2, passes=4, temperature=0.4),
    Budget(330_000, attempts=2, passes=4),
    Budget(1_000_000, attempts=1, passes=4),
    Budget(inf, attempts=1, passes=2),
)
MODULARITY_BUDGETS = (
    Budget(5_000, attempts=8, passes=2),
    Budget(1_000_000, attempts=4, passes=3, agreement=2e-4),
    Budget(inf, attempts=1, passes=2),
)
FAST = Budget(inf, attempts=1, passes=2)


class Attempt(NamedTuple):
    start_density: float | None  # None to start under the objective itself
    passes: list[Pass]


class Plan(NamedTuple):
    attempts: list[Attempt]
    # Attempts run in pairs, and stop once the best two differ by no more than this fraction.
    agreement: float | None
    # Then the best two go on through each of these lists of passes.
    reheats: list[list[Pass]]
    polish_rounds: int
    polish_levels: int
    is_parallel: bool

    @property
    def pass_count(self) -> int:
        trying = sum(1 + len(attempt.passes) for attempt in self.attempts)
        return trying + 2 * sum(map(len, self.reheats))


def plan_search(problem: Problem, effort: str) -> Plan:
    size = _size(problem)
    if effort == "best":
        return _best_plan(problem, size)
    budgets = DENSITY_BUDGETS if problem.rewards_density else MODULARITY_BUDGETS
    budget = FAST if effort == "fast" else next(row for row in budgets if size < row.below_size)
    return Plan(
        _attempts(problem, budget.attempts, budget.passes, budget.temperature),
        budget.agreement,
        reheats=[],
        polish_rounds=int(problem.rewards_density or budget.attempts > 1),
        polish_levels=1,
        is_parallel=size >= SIZE_WORTH_A_THREAD,
    )


def _best_plan(problem: Problem, size: int) -> Plan:
    """Half of the passes look for the best basin, and half anneal the best two found."""
    budget = next(passes for below_size, passes in BEST_PASSES if size < below_size)
    reheat_passes = budget // (4 * len(REHEATS))
    return Plan(
        _attempts(problem, budget // (2 * BEST_ATTEMPT_PASSES), BEST_ATTEMPT_PASSES, REHEATS[1]),
        agreement=None,
        reheats=[_passes(problem, reheat_passes, temperature, ()) for temperature in REHEATS],
        polish_rounds=5,
        polish_levels=MAX_LEVELS,
        is_parallel=size >= SIZE_WORTH_A_THREAD,
    )


def _size(problem: Problem) -> int:
    """Roughly the cost of a pass, in arcs read."""
    return problem.level.entry_count + 4 * problem.level.node_count


def _attempts(problem: Problem, count: int, passes: int, temperature: float) -> list[Attempt]:
    if not problem.rewards_density:
        return [Attempt(None, _passes(problem, passes, temperature, ()))] * count
    degrees = problem.level.degrees().astype(np.float64)
    # A neighbour's mean degree over a node's. The more hubs, the sparser the best communities.
    hub_index = float((degrees * degrees).mean() / degrees.mean() ** 2) if degrees.any() else 1.0
    return [
        Attempt(
            density / hub_index ** (1 / 3),
            _passes(problem, passes, temperature, scales if len(scales) < passes else BRIEF),
        )
        for density, scales in (islice(cycle(RECIPES), count) if count > 1 else [ONLY_RECIPE])
    ]


def _passes(
    problem: Problem, count: int, temperature: float, penalty_scales: tuple[float, ...]
) -> list[Pass]:
    """Passes that cool evenly to 0."""
    levels = DENSE_LEVELS if problem.rewards_density else MAX_LEVELS
    scales = [*penalty_scales, *[1.0] * count]
    return [Pass(levels, temperature * (1 - i / (count - 1)), scales[i]) for i in range(count)]
