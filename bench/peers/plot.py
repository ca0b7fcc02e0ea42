"""The plot of quality against time."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure


def draw(lines: dict[str, list[tuple[float, float]]], title: str, path: Path) -> None:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for (name, points), marker in zip(lines.items(), "so^"):
        seconds, gaps = zip(*points)
        axes.plot(seconds, gaps, marker=marker, markersize=5, label=name)
    axes.set(title=title, xscale="log", ylabel="Mean % above best known")
    axes.set_xlabel("Mean seconds for an instance (a proof ends a run early)")
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "picoplan"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
