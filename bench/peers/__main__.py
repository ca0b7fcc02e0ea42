"""Sets picoplan beside its peers, in one run on one machine. See docs/benchmarks.md."""

import argparse
from pathlib import Path

import features
import general
import portfolios
import quality
import speed
import verdicts
from product import build, picoplan

USUAL_PARTS = ["speed", "j120", "j90", "portfolios"]
PARTS = [*USUAL_PARTS, "features", "general", "verdicts"]


def positive(word: str) -> int:
    if int(word) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(word)


def existing(word: str) -> Path:
    if not Path(word).exists():
        raise argparse.ArgumentTypeError(f"there is no {word}")
    return Path(word).resolve()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python bench/peers", description=__doc__)
    add = parser.add_argument
    add("data", type=existing, nargs="?", help="holds j30, j90, j120, general and best-known.csv")
    add("--only", nargs="+", choices=PARTS, default=USUAL_PARTS, help="default: the first four")
    add("--program", type=existing, help="a picoplan that is already built")
    add("--rcpspcpu", type=Path, help="the binary of CTU-IIG/RCPSPCpu")
    add("--plot", type=Path, help="where to draw quality against time")

    add = parser.add_argument_group("features").add_argument
    add("--release", type=existing, help="the binary of the first release")
    add("--every", type=positive, default=1, metavar="N", help="take every Nth file of J120")
    add("--schedules", type=positive, default=5_000, help="the budget of a run")

    add = parser.add_argument_group("general").add_argument
    add("--families", nargs="+", choices=general.FAMILIES, default=general.FAMILIES)
    add("--files", type=positive, metavar="N", help="take N evenly spaced files of each family")
    add("--seconds", type=float, default=1, help="picoplan's time limit")
    add("--peer-seconds", type=float, default=10, help="CP-SAT's time limit")
    add("--skip-proven", action="store_true", help="skip CP-SAT where picoplan proves an optimum")

    add = parser.add_argument_group("verdicts").add_argument
    add("--first", type=int, default=0, help="the first seed")
    add("--count", type=positive, default=20_000, help="the number of seeds")
    add("--generator", type=existing, help="the example `verdicts`, already built")

    arguments = parser.parse_args()
    if arguments.only != ["verdicts"]:
        if not arguments.data:
            parser.error("every part but verdicts needs the folder of data")
        if not (arguments.data / "best-known.csv").is_file():
            parser.error(f"there is no best-known.csv in {arguments.data}")
    if "features" in arguments.only and not arguments.release:
        parser.error("features needs --release")
    if "verdicts" in arguments.only and not arguments.generator:
        arguments.generator = (arguments.program or picoplan.path).parent / "examples/verdicts"
        if arguments.program and not arguments.generator.is_file():
            parser.error(f"there is no {arguments.generator}: build it, or give --generator")
    return arguments


def main() -> None:
    arguments = parse()
    data: Path = arguments.data
    if arguments.program:
        picoplan.path = arguments.program
    elif arguments.only != ["verdicts"]:
        build()
    if "speed" in arguments.only:
        speed.report(data, arguments.rcpspcpu)
    if "j120" in arguments.only:
        quality.report_j120(data)
    if "j90" in arguments.only:
        quality.report_j90(data, arguments.plot)
    if "portfolios" in arguments.only:
        portfolios.report(data)
    if "features" in arguments.only:
        features.report(data, arguments.release, arguments.every, arguments.schedules)
    if "general" in arguments.only:
        contest = general.Contest(arguments.seconds, arguments.peer_seconds, arguments.skip_proven)
        general.report(data, arguments.families, arguments.files, contest)
    if "verdicts" in arguments.only:
        if (
            arguments.generator == picoplan.path.parent / "examples/verdicts"
            and not arguments.program
        ):
            build("--package", "picoplan-core", "--example", "verdicts")
        verdicts.report(arguments.generator, arguments.first, arguments.count)


main()
