"""The standard cumulative model, solved by OR-Tools CP-SAT on all cores."""

import os
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model


@dataclass(frozen=True)
class Run:
    """Each improvement as (seconds, objective), and when the last was proven optimal."""

    improvements: list[tuple[float, int]]
    proven_after: float | None

    def objective_at(self, seconds: float) -> int | None:
        return min((value for at, value in self.improvements if at <= seconds), default=None)

    def proven_at(self, seconds: float) -> bool:
        return self.proven_after is not None and self.proven_after <= seconds


class Recorder(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.improvements: list[tuple[float, int]] = []

    def on_solution_callback(self) -> None:
        self.improvements.append((self.wall_time, round(self.objective_value)))


def build_model(plan: dict[str, Any]) -> cp_model.CpModel:
    """`plan` is a project file with plain precedences, as `picoplan convert` writes it."""
    model = cp_model.CpModel()
    activities = plan["activities"]
    horizon = sum(activity["duration"] for activity in activities)
    starts = {a["id"]: model.new_int_var(0, horizon - a["duration"], "") for a in activities}
    finishes = {a["id"]: starts[a["id"]] + a["duration"] for a in activities}
    intervals = {
        a["id"]: model.new_fixed_size_interval_var(starts[a["id"]], a["duration"], "")
        for a in activities
    }
    for activity in activities:
        for predecessor in activity.get("predecessors", []):
            model.add(starts[activity["id"]] >= finishes[predecessor])
    for resource in plan["resources"]:
        users = [a for a in activities if resource["name"] in a.get("demands", {})]
        demands = [user["demands"][resource["name"]] for user in users]
        model.add_cumulative([intervals[u["id"]] for u in users], demands, resource["capacity"])

    def finish_of(members: list[dict[str, Any]]) -> cp_model.IntVar:
        last = model.new_int_var(0, horizon, "")
        model.add_max_equality(last, [finishes[member["id"]] for member in members])
        return last

    if plan.get("objective") == "weighted":
        terms = [
            project.get("weight", 1)
            * finish_of([a for a in activities if a["project"] == project["name"]])
            for project in plan["projects"]
        ]
        model.minimize(sum(terms))
    else:
        model.minimize(finish_of(activities))
    return model


def solve(plan: dict[str, Any], seconds: float) -> Run:
    solver, recorder = cp_model.CpSolver(), Recorder()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = os.cpu_count() or 1
    status = solver.solve(build_model(plan), recorder)
    return Run(recorder.improvements, solver.wall_time if status == cp_model.OPTIMAL else None)
