"""Runs picoplan from this checkout, and prints results."""

import csv
import json
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "target/release/picoplan"


def output(*command: object, env: dict[str, str] | None = None) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=ROOT, env=env, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(words[:2])} failed:\n{done.stderr}")
    return done.stdout


def build() -> None:
    output("cargo", "build", "--release", "--target-dir", ROOT / "target")


def picoplan(*arguments: object) -> Any:
    """The JSON that a command prints."""
    flag = "--to" if arguments[0] == "convert" else "--format"
    return json.loads(output(PROGRAM, *arguments, flag, "json"))


def first_of_each_group(folder: Path) -> list[Path]:
    files = sorted(folder.glob("*_1.sm"))
    if not files:
        raise SystemExit(f"there are no PSPLIB files in {folder}")
    return files


def best_known(data: Path) -> dict[str, int]:
    with (data / "best-known.csv").open(newline="") as table:
        return {row["instance"]: int(row["best_known"]) for row in csv.DictReader(table)}


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n")
    for row in [header, ["---"] + ["--:"] * (len(header) - 1), *rows]:
        print("|", " | ".join(str(cell) for cell in row), "|", flush=True)
