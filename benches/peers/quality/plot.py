"""Draws FOLDER/curves.csv as FOLDER/strategies.png: `plot.py FOLDER`."""

import csv
import sys
from pathlib import Path

from matplotlib.figure import Figure

LINES = {
    "`Auto`": ("#000000", "-", 2.6),
    "`Cma`": ("#0072b2", "-", 1.2),
    "`Differential`": ("#d55e00", "-", 1.2),
    "`SelfAdaptive`": ("#009e73", "-", 1.2),
    "`Genetic`": ("#cc79a7", "-", 1.2),
    "cmaes CMAwM": ("#0072b2", "--", 1.6),
    "cmaes CatCMAwM": ("#009e73", "--", 1.6),
    "scipy DE": ("#d55e00", "--", 1.6),
}

folder = Path(sys.argv[1])
rows = list(csv.DictReader((folder / "curves.csv").read_text().splitlines()))
figure = Figure(figsize=(11, 3.8), layout="constrained")
panels = figure.subplots(1, 3, sharey=True)
for panel, dimension in zip(panels, (5, 10, 20)):
    for solver, (colour, style, width) in LINES.items():
        own = [
            row for row in rows if row["solver"] == solver and int(row["dimension"]) == dimension
        ]
        x, y = ([float(row[key]) for row in own] for key in ("evaluations", "share"))
        panel.semilogx(
            x, y, color=colour, linestyle=style, linewidth=width, label=solver.strip("`")
        )
    panel.set(
        title=f"{dimension} dimensions",
        xlabel="evaluations",
        xlim=(10 * dimension, 1000 * dimension),
        ylim=(0, 1),
    )
    panel.grid(alpha=0.3)
panels[0].set_ylabel("share of targets reached")
panels[2].legend(frameon=False, loc="upper left")
figure.savefig(folder / "strategies.png", dpi=90)
