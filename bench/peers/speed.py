"""Passes a second: the whole search, the decoders, threads and size.

A search is set against a search, and a decoder against a decoder. The rate of picoplan's search
counts only the activities that the decoder has placed, in whole passes, while its clock also covers
the exact search and everything else.
"""

import os
import re
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import harmonic_mean, median

import rcpspcpu
from product import first_of_each_group, output, picoplan, print_table

SEARCHES = {f"Default search, {budget}": budget for budget in (5_000, 50_000)}
DECODERS = ["Avx512", "Avx2", "Packed", "Breakpoints"]
# Each pair names two problems of bench/micro.rs, of which the first costs more.
SCALES = [
    ("long", "base"),
    ("wide", "base"),
    ("base-in-seconds", "base"),
    ("wide-in-seconds", "base-in-seconds"),
]
# A machine's speed can drift. So everything takes turns, a ratio is taken within one round, and
# each figure is the median over the rounds.
ROUNDS = 11
SAMPLES = 3

# The passes a second of all that was timed, for each round.
Rounds = list[dict[str, float]]


def unproven(data: Path) -> list[Path]:
    """The J90 files on which the search does not end early."""
    files = first_of_each_group(data / "j90")
    return [file for file in files if picoplan("solve", file)["status"] != "optimal"]


def search_rates(file: Path, peer: Path | None) -> dict[str, float]:
    rates = {}
    for name, budget in SEARCHES.items():
        result = picoplan("bench", file, "--schedules", budget, "--threads", 1)
        rates[name] = float(result["sets"][0]["passes_per_second"])
    if peer:
        rates["RCPSPCpu"] = rcpspcpu.rate(peer, file)
    return rates


def micro_rates(files: list[Path]) -> dict[str, float]:
    """The best rate of each microbenchmark, by the name that it has in their table."""
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            output(picoplan.path, "convert", file, "--output", Path(folder, file.stem + ".rcp"))
        command = ["cargo", "bench", "-p", "picoplan-core", "--features", "simd"]
        command += ["--bench", "micro", "--", "--sample-count", str(SAMPLES)]
        lines = output(*command, env=os.environ | {"PICOPLAN_RCP": folder}).splitlines()
    rates = {}
    for heading, line in pairwise(lines):
        if cells := re.findall(r"([\d.]+) ([KM]?)item/s", line):
            number, prefix = cells[0]
            name = re.findall(r"[A-Za-z][\w-]*", heading)[0]
            rates[name] = float(number) * {"": 1, "K": 1e3, "M": 1e6}[prefix]
    return rates


def two_thread_gain(file: Path) -> float:
    def seconds(threads: int) -> float:
        began = time.perf_counter()
        picoplan("solve", file, "--schedules", 400_000, "--islands", 2, "--threads", threads)
        return time.perf_counter() - began

    return median(seconds(1) / seconds(2) for _ in range(ROUNDS))


def one_round(files: list[Path], peer: Path | None) -> dict[str, float]:
    rates = micro_rates(files)
    # The microbenchmark of a decoder includes a check of the order, which is timed by itself too.
    for name in rates.keys() & DECODERS:
        rates[name] = 1 / (1 / rates[name] - 1 / rates["check"])
    by_file = [search_rates(file, peer) for file in files]
    return rates | {name: harmonic_mean(each[name] for each in by_file) for name in by_file[0]}


def microseconds(rounds: Rounds, name: str) -> str:
    return f"{median(1e6 / rates[name] for rates in rounds):.2f}"


def ratio(rounds: Rounds, name: str, other: str) -> str:
    """The median of one rate over another, with the lowest and the highest."""
    ratios = [rates[name] / rates[other] for rates in rounds]
    return f"{median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})"


def print_rates(title: str, rounds: Rounds, names: list[str], baselines: dict[str, str]) -> None:
    """`baselines` has the heading for each. What was not measured is left out."""
    baselines = {name: heading for name, heading in baselines.items() if name in rounds[0]}
    print_table(
        title,
        ["", "µs for a pass", *(f"Rate against {heading}" for heading in baselines.values())],
        (
            [name, microseconds(rounds, name), *(ratio(rounds, name, each) for each in baselines)]
            for name in names
            if name in rounds[0]
        ),
    )


def report(data: Path, peer: Path | None) -> None:
    print(f"\npicoplan is built by {output('rustc', '--version').strip()}.")
    if peer:
        print(rcpspcpu.describe(peer))
    files = unproven(data)
    rounds = [one_round(files, peer) for _ in range(ROUNDS)]

    title = f"Whole searches on {len(files)} J90 files, one thread"
    print_rates(title, rounds, ["RCPSPCpu", *SEARCHES], {"RCPSPCpu": "RCPSPCpu"})

    others = {"textbook": "the textbook decoder", "RCPSPCpu": "RCPSPCpu's whole search (unlike)"}
    print_rates("Decoders alone, on random orders", rounds, [*DECODERS, "textbook"], others)
    print(f"\nThe check of an order adds {microseconds(rounds, 'check')} µs in `Solver::decode`.")

    rows = [[f"{more} against {less}", ratio(rounds, less, more)] for more, less in SCALES]
    print_table("Cost of a schedule", ["", "Ratio"], rows)
    print(f"\nTwo threads against one, two islands: {two_thread_gain(files[0]):.2f}")
