"""Taking strings of stops out of routes that pass near one another.

After Christiaens and Vanden Berghe, "Slack induction by string removals" (2020).
"""

from engine.compiled import inlined, step
from engine.routing.kernels.chance import below, uniform
from engine.routing.kernels.crossing import cross
from engine.routing.kernels.layout import NOWHERE, TRIP, Plan, Problem
from engine.routing.kernels.neighbours import know_neighbours
from engine.routing.kernels.walk import Walk, drop_loose, loosen, position_of

#: Up to so many absent jobs are all tried again; of more, those near the ruin.
_FEW_ABSENT = 6
_ABSENT_SEED_CHANCE = 0.3
#: How many of its nearest nodes count as near the focus.
_FOCUS_REACH = 12


@step
def ruin(problem: Problem, plan: Plan, walk: Walk) -> None:
    tally, tuning = walk.tally[0], walk.tuning[0]
    typical_route = 2 * (tally.movable - tally.absent) / max(1, tally.used - tally.used_elsewhere)
    longest = min(tuning.longest_string, max(2.0, typical_route))
    most_strings = 4 * tuning.mean_removed / (1 + longest) - 1
    strings = 1 + int(uniform(tally) * most_strings)
    seed = _choose_seed(problem, walk)
    know_neighbours(problem, walk, seed)
    if uniform(tally) < tuning.cross_chance:
        cross(problem, plan, walk, seed)
        strings = below(tally, 3) if tally.crossed else strings
    retries = _FEW_ABSENT
    for node in walk.neighbours[seed]:
        if node == NOWHERE or strings == 0:
            break
        state = walk.jobs[node >> 1]
        index = state.vehicle
        if state.kept_vehicle == NOWHERE and retries > 0:
            loosen(walk, node >> 1)
            retries -= 1
        elif index != NOWHERE and walk.routes[index].ruined_in != tally.iteration:
            walk.routes[index].ruined_in = tally.iteration
            if not (plan.routes[index].broken or walk.routes[index].closed):
                _loosen_string(plan, walk, index, node, longest)
                drop_loose(problem, plan, walk, index)
                if plan.routes[index].broken:
                    _loosen_until_feasible(problem, plan, walk, index)
                strings -= 1
    if tally.absent <= _FEW_ABSENT:
        for entry in range(tally.absent):
            loosen(walk, walk.absent[entry])
    if tuning.focus != NOWHERE and walk.jobs[tuning.focus >> 1].kept_vehicle == NOWHERE:
        loosen(walk, tuning.focus >> 1)


@inlined
def _loosen_until_feasible(problem: Problem, plan: Plan, walk: Walk, index: int) -> None:
    """A stop that was taken out has been a short cut, or a place for a break."""
    route = plan.routes[index]
    for _ in range(route.length):
        loosen(walk, plan.rows[index, 1 + below(walk.tally[0], route.length)].node >> 1)
        drop_loose(problem, plan, walk, index)
        if not route.broken or route.length == 0:
            return


@inlined
def _choose_seed(problem: Problem, walk: Walk) -> int:
    tally, focus = walk.tally[0], walk.tuning[0].focus
    if focus != NOWHERE:
        know_neighbours(problem, walk, focus)
        node = walk.neighbours[focus, below(tally, min(_FOCUS_REACH, walk.neighbours.shape[1]))]
        return focus if node == NOWHERE else node
    if 0 < tally.absent <= _FEW_ABSENT and uniform(tally) < _ABSENT_SEED_CHANCE:
        job = walk.absent[below(tally, tally.absent)]
    else:
        job = walk.movable[below(tally, tally.movable)]
    return 2 * job + (below(tally, 2) if problem.jobs[job].shape == TRIP else 1)


@inlined
def _loosen_string(plan: Plan, walk: Walk, index: int, node: int, longest: float) -> None:
    tally, rows, length = walk.tally[0], plan.rows[index], plan.routes[index].length
    centre = position_of(plan, index, node)
    removed = min(length, 1 + int(uniform(tally) * min(length, longest)))
    spared = 0
    if 1 < removed < length and uniform(tally) < walk.tuning[0].split_chance:
        spared = 1
        while removed + spared < length and uniform(tally) < 0.7:
            spared += 1
    span = removed + spared
    lowest, highest = max(1, centre - span + 1), min(centre, length - span + 1)
    first = lowest + below(tally, highest - lowest + 1)
    gap = first + 1 + below(tally, removed - 1)
    for position in range(first, first + span):
        if not gap <= position < gap + spared:
            loosen(walk, rows[position].node >> 1)
