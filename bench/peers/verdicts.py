"""The verdicts and bounds on small generated problems, held against CP-SAT's."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cp_sat
from claims import Claim, check
from problem import Distance, Mode, Moment, Outage, Problem
from product import output, print_table

STATUSES = ["optimal", "infeasible", "feasible", "unknown"]
PEER_SECONDS = 10
BATCH = 100


def generate(generator: Path, first: int, count: int) -> Iterator[dict[str, Any]]:
    for seed in range(first, first + count, BATCH):
        lines = output(generator, seed, min(BATCH, first + count - seed)).splitlines()
        yield from map(json.loads, lines)


def read_problem(data: dict[str, Any]) -> Problem:
    """`data` is as bench/verdicts.rs prints it."""
    nothing = [0] * len(data["budgets"])
    return Problem(
        capacities=data["capacities"],
        budgets=data["budgets"],
        outages=[Outage(*taken) for taken in data["taken"]],
        weights=data["weights"],
        makespan_weight=data["makespan_weight"],
        modes=[
            [Mode(duration, demands, spent or nothing) for duration, demands, spent in modes]
            for modes in data["modes"]
        ],
        projects=data["projects"],
        distances=[Distance(Moment(*a), Moment(*b), least) for a, b, least in data["distances"]],
    )


def report(generator: Path, first: int, count: int) -> None:
    counts: dict[str, Counter[str]] = {"CP-SAT": Counter()}
    refused, with_history, undecided = 0, 0, []
    for line in generate(generator, first, count):
        if line["problem"] is None:
            refused += 1
            continue
        with_history += line["has_history"]
        peer = cp_sat.solve(read_problem(line["problem"]), PEER_SECONDS, workers=1).claim
        counts["CP-SAT"][peer.status] += 1
        if not peer.is_closed():
            undecided.append(line["seed"])
        for run in line["runs"]:
            check(f"seed {line['seed']}, {run['memory']} memory", Claim.of(run), peer)
            counts.setdefault(f"picoplan, {run['memory']} memory", Counter())[run["status"]] += 1
    print_table(
        f"Verdicts on {count - refused} problems, {with_history} of them with history",
        ["Solver", *STATUSES],
        ([name, *(tally[status] for status in STATUSES)] for name, tally in counts.items()),
    )
    print(f"\nThe builder refused {refused} of the seeds {first} to {first + count - 1}.")
    print("No verdict, objective or bound contradicts CP-SAT.")
    if undecided:
        print(f"CP-SAT left these seeds open, so their proofs are not confirmed: {undecided}")
