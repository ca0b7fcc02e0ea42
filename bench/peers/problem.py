"""A scheduling problem as least distances and loads, and how to read one from a project file."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Moment(NamedTuple):
    """The `start` or the `finish` of the activity with this index, or else `at` this time."""

    kind: str
    value: int


class Distance(NamedTuple):
    """The second moment comes at least so long after the first."""

    first: Moment
    second: Moment
    least: int


class Mode(NamedTuple):
    duration: int
    demands: list[int]
    consumption: list[int]


class Outage(NamedTuple):
    resource: int
    units: int
    start: int
    until: int


@dataclass
class Problem:
    capacities: list[int]
    budgets: list[int]
    outages: list[Outage]
    weights: list[int]
    makespan_weight: int
    # These two have an entry for each activity.
    modes: list[list[Mode]] = field(default_factory=list)
    projects: list[int] = field(default_factory=list)
    distances: list[Distance] = field(default_factory=list)

    def horizon(self) -> int:
        """If there is any schedule, an optimal one ends by this time."""
        times = [outage.until for outage in self.outages]
        lags = [0] * len(self.modes)
        for first, _, least in self.distances:
            if first.kind == "at":
                times.append(first.value + least)
            else:
                lags[first.value] = max(lags[first.value], least)
        work = sum(max(mode.duration for mode in modes) for modes in self.modes)
        return max([0, *times]) + work + sum(lags)


ENDS = {"S": "start", "F": "finish"}
PLAN_KEYS = {"format", "title", "time_unit", "objective", "makespan_weight", "now"}
PLAN_KEYS |= {"resources", "outages", "projects", "activities"}
ACTIVITY_KEYS = {"id", "name", "project", "duration", "demands", "modes", "predecessors"}
ACTIVITY_KEYS |= {"release", "fixed_start", "deadline"}


def whole(number: object) -> int:
    if not isinstance(number, int):
        raise SystemExit(f"the CP-SAT model takes whole numbers only, not {number}")
    return number


def check_keys(table: dict[str, Any], known: set[str]) -> None:
    if unknown := sorted(table.keys() - known):
        raise SystemExit(f"the CP-SAT model has no place for {', '.join(unknown)}")


def distances_of(activity: dict[str, Any], indices: dict[str, int], now: int) -> list[Distance]:
    check_keys(activity, ACTIVITY_KEYS)
    index = indices[activity["id"]]
    start, distances = Moment("start", index), []
    if "fixed_start" in activity:
        fixed = Moment("at", whole(activity["fixed_start"]))
        if fixed.value < now:
            raise SystemExit(f"the CP-SAT model has no history, and {activity['id']} has begun")
        distances += [Distance(fixed, start, 0), Distance(start, fixed, 0)]
    if release := max(now, whole(activity.get("release", 0))):
        distances.append(Distance(Moment("at", release), start, 0))
    if "deadline" in activity:
        deadline = Moment("at", whole(activity["deadline"]))
        distances.append(Distance(Moment("finish", index), deadline, 0))
    for entry in activity.get("predecessors", []):
        link = entry if isinstance(entry, dict) else {"id": entry}
        kind = link.get("kind", "FS")
        first, second = Moment(ENDS[kind[0]], indices[link["id"]]), Moment(ENDS[kind[1]], index)
        distances.append(Distance(first, second, whole(link.get("lag", 0))))
        if "max_lag" in link:
            distances.append(Distance(second, first, -whole(link["max_lag"])))
    return distances


def from_plan(plan: dict[str, Any]) -> Problem:
    """`plan` is a project file without history, as `picoplan convert` writes it."""
    check_keys(plan, PLAN_KEYS)
    resources = [r for r in plan.get("resources", []) if r.get("renewable", True)]
    budgets = [r for r in plan.get("resources", []) if not r.get("renewable", True)]
    names = [resource["name"] for resource in resources]
    projects = plan.get("projects", [{"name": "1"}])
    has_weights = "makespan_weight" in plan or any("weight" in project for project in projects)
    is_weighted = plan.get("objective", "weighted" if has_weights else "makespan") == "weighted"
    problem = Problem(
        capacities=[whole(resource["capacity"]) for resource in resources],
        budgets=[whole(budget["capacity"]) for budget in budgets],
        outages=[
            Outage(names.index(o["resource"]), *(whole(o[k]) for k in ["units", "from", "until"]))
            for o in plan.get("outages", [])
        ],
        weights=[whole(project.get("weight", 1)) for project in projects if is_weighted],
        makespan_weight=whole(plan.get("makespan_weight", 0)) if is_weighted else 1,
    )

    def amounts(mode: dict[str, Any], pools: list[dict[str, Any]]) -> list[int]:
        return [whole(mode.get("demands", {}).get(pool["name"], 0)) for pool in pools]

    indices = {activity["id"]: index for index, activity in enumerate(plan["activities"])}
    numbers = {project["name"]: index for index, project in enumerate(projects)}
    for activity in plan["activities"]:
        problem.modes.append(
            [
                Mode(whole(mode["duration"]), amounts(mode, resources), amounts(mode, budgets))
                for mode in activity.get("modes", [activity])
            ]
        )
        problem.projects.append(numbers[activity["project"]] if "project" in activity else 0)
        problem.distances += distances_of(activity, indices, whole(plan.get("now", 0)))
    return problem
