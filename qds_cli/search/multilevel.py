"""The default search: rough starts, moves of nodes and groups, and the split and merge stages."""

from __future__ import annotations

from dataclasses import replace

from qds_cli.arrays import Ints
from qds_cli.kernels.chance import Chance
from qds_cli.search.climb import Climber, Pass
from qds_cli.search.labels import intersection
from qds_cli.search.merge import merge_stage
from qds_cli.search.plan import Attempt, Plan, plan_search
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

    def attempt(job: tuple[Attempt, Chance]) -> Found:
        (density, passes), chance = job
        return _climb(
            problem, _first_partition(problem, limits, given, density, chance), passes, chance
        )

    found: list[Found] = []
    jobs = [(planned, chance.spawn()) for planned in plan.attempts]
    while jobs and not _agree(found, plan.agreement):
        # Without a test between pairs, all can run at once.
        width = len(jobs) if plan.agreement is None else 2
        found = _best_two(
            found + problem.workers.map(attempt, jobs[:width], together=plan.is_parallel)
        )
        jobs = jobs[width:]
    found = _best_two(given + found)
    for passes in plan.reheats:
        reheated = problem.workers.map(
            lambda job: _climb(
                problem, merge_stage(problem, _split_stage(problem)(job[0])), *job[1:]
            ),
            [(labels, passes, chance.spawn()) for _, labels in found],
            together=plan.is_parallel,
        )
        found = _best_two(found + reheated)
    return limits.require(_polish(problem, found[0], plan, chance), keep_connected=True)


def _first_partition(
    problem: Problem, limits: SizeLimits, given: list[Found], density: float | None, chance: Chance
) -> Ints:
    """The Leiden algorithm's, under the objective itself or for communities of this density."""
    rough = replace(problem, min_size=1)
    if density is not None:
        rough = replace(rough, objective_name="cpm_of_counts", resolution=density)
    climber = Climber(rough, problem.singles(), chance)
    climber.climb(Pass())
    labels = climber.labels()
    del climber
    problem.workers.advance()
    if not given:
        return limits.mend(labels, chance)
    # A start far from this objective's liking is quicker to improve once it is cut up.
    cut_up = limits.mend(problem.level.components(intersection(given[0][1], labels)), chance)
    return _best_two([*given, (problem.standing(cut_up), cut_up)])[0][1]


def _polish(problem: Problem, best: Found, plan: Plan, chance: Chance) -> Ints:
    """Alternate the paper's split and merge stages with moves, while that gains."""
    split_stage = _split_stage(problem)
    for _ in range(plan.polish_rounds):
        problem.workers.expect("Splitting and merging", 1)
        labels = merge_stage(problem, split_stage(best[1]))
        polished = _climb(problem, labels, [Pass(plan.polish_levels)], chance)
        if not polished[0].beats(best[0]):
            break
        best = polished
    return best[1]


def _split_stage(problem: Problem) -> SplitStage:
    return SplitStage(problem, max_steps=FIEDLER_STEPS, keep_connected=True)


def _climb(problem: Problem, labels: Ints, passes: list[Pass], chance: Chance) -> Found:
    climber = Climber(problem, labels, chance)
    for how in passes:
        climber.climb(how)
        problem.workers.advance()
    labels = climber.labels()
    return climber.standing() if problem.guards_connection else problem.standing(labels), labels


def _best_two(found: list[Found]) -> list[Found]:
    """Best first. Of two that differ only by rounding, the earlier is the better."""
    best: list[Found] = []
    for candidate in found:
        place = sum(not candidate[0].beats(standing) for standing, _ in best)
        best = [*best[:place], candidate, *best[place:]][:2]
    return best


def _agree(best: list[Found], fraction: float | None) -> bool:
    if len(best) < 2 or fraction is None:
        return False
    (first, _), (second, _) = best
    return first.fit == second.fit and first.value - second.value <= fraction * abs(first.value)
