"""What lags, outages, fixed starts, weights and re-planning cost on J120, beside the release."""

import copy
import json
import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from product import Program, picoplan, print_table

Plan = dict[str, Any]
REPLAN = "A re-plan from a third of the way, with an outage"


@dataclass(frozen=True)
class Instance:
    """A plain file, and the result of `--algorithm paper` on it."""

    name: str
    plan: Plan
    schedule: dict[str, Any]


def outage(plan: Plan, start: int, chance: random.Random) -> dict[str, Any]:
    """A third of a resource or more is away for 5 to 15 ticks."""
    resource = chance.choice(plan["resources"])
    units = chance.randint(-(-resource["capacity"] // 3), resource["capacity"])
    until = start + chance.randint(5, 15)
    return {"resource": resource["name"], "units": units, "from": start, "until": until}


def leave_plain(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    pass


def add_idle_lag(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    source, *_, sink = plan["activities"]
    sink["predecessors"].append({"id": source["id"], "kind": "FS", "lag": 1})


def add_late_outage(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    plan["outages"] = [outage(plan, sum(a["duration"] for a in plan["activities"]), chance)]


def fix_source(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    plan["activities"][0]["fixed_start"] = 0


def weigh(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    plan["objective"] = "weighted"


def add_outages(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    starts = [chance.randrange(schedule["makespan"]) for _ in range(6)]
    plan["outages"] = [outage(plan, start, chance) for start in starts]


def add_lags(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    lists = [activity.get("predecessors", []) for activity in plan["activities"]]
    links = [(entries, index) for entries in lists for index in range(len(entries))]
    for entries, index in chance.sample(links, len(links) // 4):
        entries[index] = {"id": entries[index], "kind": "FS", "lag": chance.randint(1, 5)}


def replan(plan: Plan, schedule: Plan, chance: random.Random) -> None:
    """The outage begins when the running work has ended, since the release cannot interrupt it."""
    plan["now"] = idle_from = schedule["makespan"] // 3
    earlier = {entry["id"]: entry for entry in schedule["activities"]}
    for activity in plan["activities"]:
        entry = earlier[activity["id"]]
        activity["previous_start"] = entry["start"]
        if entry["start"] < plan["now"]:
            activity["fixed_start"] = entry["start"]
            idle_from = max(idle_from, entry["finish"])
    plan["outages"] = [outage(plan, idle_from, chance)]


# Each one changes a plain plan in place.
VARIANTS: dict[str, Callable[[Plan, Plan, random.Random], None]] = {
    "Plain": leave_plain,
    "One lag that cannot bind": add_idle_lag,
    "One outage past the end": add_late_outage,
    "A fixed start at 0 on the source": fix_source,
    "The weighted objective": weigh,
    "Six outages": add_outages,
    "Lags on a quarter of the links": add_lags,
    REPLAN: replan,
}


def write_variant(variant: str, instances: list[Instance], folder: Path) -> None:
    folder.mkdir()
    for instance in instances:
        plan = copy.deepcopy(instance.plan)
        VARIANTS[variant](plan, instance.schedule, random.Random(instance.name))
        (folder / instance.name).write_text(json.dumps(plan))


def cost_rows(
    folders: dict[str, Path],
    instances: list[Instance],
    programs: list[Program],
    flags: list[object],
) -> Iterator[list[str]]:
    paths = {instance.name: instance.schedule["critical_path"] for instance in instances}
    for variant, folder in folders.items():
        gaps, costs = [], []
        for program in programs:
            result = program("bench", *(folder / name for name in paths), *flags)
            makespans = {row["instance"]: row["makespan"] for row in result["instances"]}
            gaps.append(mean(100 * (makespans[name] / paths[name] - 1) for name in paths))
            costs.append(1e6 / result["sets"][0]["schedules_per_second"])
        yield [variant, *(f"{figure:.2f}" for figure in gaps + costs)]


def count_moved(file: Path, result: dict[str, Any]) -> int:
    earlier = {a["id"]: a["previous_start"] for a in json.loads(file.read_text())["activities"]}
    return sum(entry["start"] != earlier[entry["id"]] for entry in result["activities"])


def report_moves(folder: Path, programs: list[Program], flags: list[object]) -> None:
    runs = []
    for file in sorted(folder.iterdir()):
        results = [program("solve", file, *flags) for program in programs]
        is_tie = len({result["makespan"] for result in results}) == 1
        runs.append((is_tie, [count_moved(file, result) for result in results]))
    groups = {
        "All": [moved for _, moved in runs],
        "Both reach the same makespan": [moved for is_tie, moved in runs if is_tie],
    }
    rows = [
        [name, len(group), *([f"{mean(column):.1f}" for column in zip(*group)] or ["", ""])]
        for name, group in groups.items()
    ]
    header = ["Re-plans", "Runs", "Release", "Current"]
    print_table("Mean number of activities that a re-plan moves", header, rows)


def report(data: Path, release: Path, every: int, schedules: int) -> None:
    files = sorted((data / "j120").glob("*.sm"))[::every]
    if not files:
        raise SystemExit(f"there are no PSPLIB files in {data / 'j120'}")
    first = Program(release)
    instances = [
        Instance(f"{f.stem}.json", first("convert", f), first("solve", f, "--algorithm", "paper"))
        for f in files
    ]
    programs = [first, picoplan]
    flags: list[object] = ["--schedules", schedules, "--threads", 1]
    with tempfile.TemporaryDirectory() as root:
        folders = {variant: Path(root, str(number)) for number, variant in enumerate(VARIANTS)}
        for variant, folder in folders.items():
            write_variant(variant, instances, folder)
        print_table(
            f"{len(files)} J120 files at {schedules:,} schedules:"
            " mean % above the plain file's critical path, and µs for a schedule",
            ["Variant", "Release, %", "Current, %", "Release, µs", "Current, µs"],
            cost_rows(folders, instances, programs, flags),
        )
        report_moves(folders[REPLAN], programs, flags)
