"""Quality against time, beside CP-SAT, on the first instance of each PSPLIB group."""

from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import cp_sat
import plot
from problem import from_plan
from product import ROOT, best_known, first_of_each_group, picoplan, print_table

LIMIT = 10.0
BUDGETS = [30, 100, 200, 300, 500, 1_000, 2_000, 5_000, 15_000, 50_000]
DEVICE_SECONDS = [0.1, 0.3, 1.0]
HEADER = ["Solver", "Time limit", "Mean seconds", "% above best known", "Proven"]


@dataclass(frozen=True)
class Point:
    limit: str
    seconds: float
    gap: float
    proven: float

    def row(self, solver: str) -> list[str]:
        return [solver, self.limit, f"{self.seconds:.4g}", f"{self.gap:.2f}", f"{self.proven:.0f}"]


class Instances:
    def __init__(self, data: Path, folder: str) -> None:
        self.table = data / "best-known.csv"
        self.files = first_of_each_group(data / folder)
        known = best_known(data)
        self.known = [known[file.name] for file in self.files]

    def gap(self, makespans: list[int]) -> float:
        return mean(100 * (ours / known - 1) for ours, known in zip(makespans, self.known))

    def cp_sat(self) -> dict[float, Point]:
        """One run for each file, read at every moment by which all of them have a schedule."""
        runs = [cp_sat.solve(from_plan(picoplan("convert", file)), LIMIT) for file in self.files]
        points = {}
        for moment in [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, LIMIT]:
            found = [value for run in runs if (value := run.objective_at(moment)) is not None]
            if len(found) == len(runs):
                seconds = mean(min(run.proven_after or moment, moment) for run in runs)
                proven = sum(run.proven_at(moment) for run in runs)
                points[moment] = Point(f"{moment:g} s", seconds, self.gap(found), proven)
        return points

    def host(self, budget: int) -> Point:
        seeds = 3
        flags = ["--schedules", budget, "--seeds", seeds, "--threads", 1]
        summary = picoplan("bench", *self.files, *flags, "--best-known", self.table)["sets"][0]
        seconds = summary["schedules"] / summary["schedules_per_second"] / summary["runs"]
        gap, proven = summary["above_best_known"], summary["proven_optima"] / seeds
        return Point(f"{budget} schedules", seconds, gap, proven)

    def device(self, seconds: float) -> Point:
        emulator = ROOT / "firmware-example/emulate"
        runs = picoplan("crosscheck", *self.files, "--exec", emulator, "--time-limit", seconds)
        used = mean(run["device_micros"] for run in runs) / 1e6
        gap = self.gap([run["device"]["makespan"] for run in runs])
        proven = sum(run["device"]["status"] == "optimal" for run in runs)
        return Point(f"{seconds:g} s", used, gap, proven)


def print_curves(title: str, curves: dict[str, list[Point]]) -> None:
    rows = [point.row(solver) for solver, points in curves.items() for point in points]
    print_table(title, HEADER, rows)


def report_j120(data: Path) -> None:
    instances = Instances(data, "j120")
    peer, ours = instances.cp_sat(), [instances.host(budget) for budget in BUDGETS]
    print_curves("J120", {"CP-SAT": list(peer.values()), "picoplan, one thread": ours})
    target = peer[LIMIT]
    if reached := next((point for point in ours if point.gap <= target.gap), None):
        print(
            f"\nCP-SAT's gap is reached with {reached.limit}: 1/{LIMIT / reached.seconds:.0f} of"
            f" its limit, and 1/{target.seconds / reached.seconds:.0f} of its mean time."
        )
    else:
        print("\nCP-SAT's gap is not reached.")


def report_j90(data: Path, picture: Path | None) -> None:
    instances = Instances(data, "j90")
    curves = {
        "CP-SAT, all cores": list(instances.cp_sat().values()),
        "picoplan, one thread": [instances.host(budget) for budget in BUDGETS],
        "picoplan, emulated RP2040": [instances.device(seconds) for seconds in DEVICE_SECONDS],
    }
    print_curves("J90", curves)
    if picture:
        lines = {name: [(p.seconds, p.gap) for p in points] for name, points in curves.items()}
        plot.draw(lines, "J90, first instance of each group", picture)
