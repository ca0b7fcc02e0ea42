"""Schedules a second: the whole search, the decoders, threads and size."""

import os
import re
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from product import first_of_each_group, output, picoplan, print_table

BUDGETS = [5_000, 50_000]
# Everything takes turns, and each keeps its best round, since noise only ever slows a run.
ROUNDS = 6


def unproven(data: Path) -> list[Path]:
    """The J90 files on which the search does not end early."""
    files = first_of_each_group(data / "j90")
    return [file for file in files if picoplan("solve", file)["status"] != "optimal"]


def search_rate(files: list[Path], budget: int) -> float:
    flags = ["--schedules", budget, "--seeds", 3, "--threads", 1]
    return float(picoplan("bench", *files, *flags)["sets"][0]["schedules_per_second"])


def rcpspcpu_rate(program: Path, files: list[Path]) -> float:
    """By its own clock and count. Given several files, it prints one line for each."""
    env = os.environ | {"OMP_NUM_THREADS": "1"}
    text = output(program.resolve(), "-noi", 150, "-if", *files, env=env)
    runs = re.findall(r"\[(\S+) s\]\s+(\d+)", text)
    return sum(int(count) for _, count in runs) / sum(float(seconds) for seconds, _ in runs)


def micro_rates(files: list[Path]) -> dict[str, float]:
    """The best rate of each microbenchmark, by the name that it has in their table."""
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            output(picoplan.path, "convert", file, "--output", Path(folder, file.stem + ".rcp"))
        command = [
            "cargo",
            "bench",
            "-p",
            "picoplan-core",
            "--features",
            "simd",
            "--bench",
            "micro",
        ]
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

    pairs = [(seconds(1), seconds(2)) for _ in range(3 * ROUNDS)]
    return min(one for one, _ in pairs) / min(two for _, two in pairs)


def one_round(files: list[Path], rcpspcpu: Path | None) -> dict[str, float]:
    rates = micro_rates(files)
    rates |= {f"search {budget}": search_rate(files, budget) for budget in BUDGETS}
    if rcpspcpu:
        rates["RCPSPCpu"] = rcpspcpu_rate(rcpspcpu, files)
    return rates


def report(data: Path, rcpspcpu: Path | None) -> None:
    files = unproven(data)
    rounds = [one_round(files, rcpspcpu) for _ in range(ROUNDS)]
    best = {name: max(rates[name] for rates in rounds) for name in rounds[0]}
    rates = {f"Default search, {budget}": best[f"search {budget}"] for budget in BUDGETS}
    for name in ["Avx512", "Avx2", "Packed", "Breakpoints"]:
        if name in best:
            rates[f"{name} alone"] = 1 / (1 / best[name] - 1 / best["check"])
            rates[f"{name} with the check of the order"] = best[name]
    rates |= {name: best[name] for name in ["textbook", "RCPSPCpu"] if name in best}
    baseline = "RCPSPCpu" if rcpspcpu else "textbook"
    print_table(
        f"Speed on {len(files)} J90 files, one thread",
        ["", "µs for a schedule", f"Rate against {baseline}"],
        (
            [name, f"{1e6 / rate:.2f}", f"{rate / rates[baseline]:.2f}"]
            for name, rate in rates.items()
        ),
    )
    pairs = [
        ("long", "base"),
        ("wide", "base"),
        ("base-in-seconds", "base"),
        ("wide-in-seconds", "base-in-seconds"),
    ]
    rows = [
        [f"{large} against {small}", f"{best[small] / best[large]:.1f}"] for large, small in pairs
    ]
    print_table("Cost of a schedule", ["", "Ratio"], rows)
    print(f"\nTwo threads against one, two islands: {two_thread_gain(files[0]):.2f}")
