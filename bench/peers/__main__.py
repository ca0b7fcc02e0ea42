"""Sets picoplan beside its peers, in one run on one machine. See docs/benchmarks.md."""

import argparse
from pathlib import Path

import portfolios
import quality
import speed
from product import build

PARTS = ["speed", "j120", "j90", "portfolios"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python bench/peers", description=__doc__)
    parser.add_argument("data", type=Path, help="holds j30, j90, j120 and best-known.csv")
    parser.add_argument("--rcpspcpu", type=Path, help="the binary of CTU-IIG/RCPSPCpu")
    parser.add_argument("--plot", type=Path, help="where to draw quality against time")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    data: Path = arguments.data.resolve()
    if not (data / "best-known.csv").is_file():
        parser.error(f"there is no best-known.csv in {data}")

    build()
    if "speed" in arguments.only:
        speed.report(data, arguments.rcpspcpu)
    if "j120" in arguments.only:
        quality.report_j120(data)
    if "j90" in arguments.only:
        quality.report_j90(data, arguments.plot)
    if "portfolios" in arguments.only:
        portfolios.report(data)


main()
