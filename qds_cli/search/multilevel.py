"""The default search: rough starts, moves of nodes and groups, and the split and merge stages."""

from __future__ import annotations

from dataclasses import replace

from qds_cli.arrays import Ints
from qds_cli.kernels.chance import Chance
from qds_cli.search.climb import Climber
from qds_cli.search.labels import intersection
from qds_cli.search.merge import merge_stage
from qds_cli.search.plan import Attempt, plan_search
from qds_cli.search.problem import Problem, Standing
from qds_cli.search.sizes import SizeLimits
from qds_cli.search.split import SplitStage

# A rough Fiedler vector orders a small community well enough, and moves mend the rest.
FIEDLER_STEPS = 8

Found = tuple[Standing, Ints]


def multilevel(problem: Problem, start: Ints | None, effort: str, chance: Chance) -> Ints:
    """The best of independent attempts, polished. ``start`` has connected communities."""
    plan = plan_search(problem, effort)
    problem.workers.expect("Moving nodes and groups", plan.pass_count)
    limits = SizeLimits(problem)
    given = []
    if start is not None:
        start = limits.mend(start, chance)
        given.append((problem.standing(start), start))
    found = problem.workers.map(
        lambda job: _attempt(problem, limits, given, *job),
        [(attempt, chance.spawn()) for attempt in plan.attempts],
        together=plan.is_parallel,
    )
    best = _best(given + found)
    split_stage = SplitStage(problem, max_steps=FIEDLER_STEPS, keep_connected=True)
    for _ in range(plan.polish_rounds):
        problem.workers.checkpoint("Splitting and merging")
        climber = Climber(problem, merge_stage(problem, split_stage(best[1])), chance)
        climber.climb(levels=plan.polish_levels)
        before, best = best, _best([best, _result(problem, climber)])
        del climber
        if best is before:
            break
    return limits.require(best[1], keep_connected=True)


def _attempt(
    problem: Problem, limits: SizeLimits, given: list[Found], attempt: Attempt, chance: Chance
) -> Found:
    labels = _rough_start(problem, attempt, chance)
    for _, start in given:
        labels = problem.level.components(intersection(start, labels))
    labels = limits.mend(labels, chance)
    if given:
        # A start far from this objective's liking is quicker to mend once it is cut up.
        _, labels = _best([*given, (problem.standing(labels), labels)])
    climber = Climber(problem, labels, chance)
    for step in attempt.passes:
        climber.climb(**step._asdict())
        problem.workers.advance()
    return _result(problem, climber)


def _rough_start(problem: Problem, attempt: Attempt, chance: Chance) -> Ints:
    rough = replace(problem, min_size=1)
    if attempt.start_density is not None:
        rough = replace(rough, objective_name="cpm_of_counts", resolution=attempt.start_density)
    climber = Climber(rough, problem.singles(), chance)
    climber.climb()
    problem.workers.advance()
    return climber.labels()


def _result(problem: Problem, climber: Climber) -> Found:
    labels = climber.labels()
    return climber.standing() if problem.guards_connection else problem.standing(labels), labels


def _best(found: list[Found]) -> Found:
    """The earliest of those that no other beats."""
    best = found[0]
    for candidate in found[1:]:
        if candidate[0].beats(best[0]):
            best = candidate
    return best
