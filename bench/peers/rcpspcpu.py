"""Runs the tabu search CTU-IIG/RCPSPCpu, which the user has built in a checkout of their own.

Its count is the number of neighbouring orders that it has decoded, each in one whole forward pass.
Its clock covers the whole search loop: it also tests moves, adds up a penalty for each schedule and
justifies each new record. So its rate is that of a search, and not of a decoder alone.
"""

import os
import re
from pathlib import Path

from product import output

# It times both of its decoders once in every 100 iterations, and then uses the faster one. With
# fewer iterations the slower one would have more than its usual share.
ITERATIONS = 100


def describe(program: Path) -> str:
    """Its commit, the compiler that the binary names, and the flags that its Makefile gives."""
    folder = program.parent
    if not (folder / ".git").exists():
        raise SystemExit(f"{program} must lie in its Git checkout, so that its commit is known")
    commit = output("git", "-C", folder, "describe", "--always", "--dirty", "--abbrev=40").strip()
    names = re.findall(rb"(?:GCC: |clang version )[ -~]+", program.read_bytes())
    compiler = " and ".join(sorted({name.decode() for name in names})) or "an unknown compiler"
    commands = output("make", "-C", folder, "--dry-run", "--always-make").splitlines()
    flags = next(line.split(" -c ")[0] for line in commands if " -c " in line)
    return f"RCPSPCpu is commit {commit}, built by {compiler}. Its Makefile runs `{flags}`."


def rate(program: Path, file: Path) -> float:
    """Its passes a second on one thread, by its own clock."""
    env = os.environ | {"OMP_NUM_THREADS": "1"}
    text = output(program, "-noi", ITERATIONS, "-if", file, env=env)
    run = re.search(r"solve time: (\S+) s\s+Total number of evaluated schedules: (\d+)", text)
    if not run:
        raise SystemExit(f"RCPSPCpu reports no run for {file}:\n{text}")
    return int(run[2]) / float(run[1])
