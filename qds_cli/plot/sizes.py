"""The distribution of community sizes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from qds_cli.arrays import Longs
from qds_cli.plot.panel import ACCENT, FAINT_INK


def draw_sizes(axes: Axes, sizes: Longs) -> None:
    """How many communities have at least each size, on logarithmic axes."""
    values, counts = np.unique(sizes, return_counts=True)
    counts = np.cumsum(counts[::-1])[::-1]
    axes.step(values, counts, where="pre", color=ACCENT, alpha=0.4, linewidth=0.8, zorder=3)
    axes.scatter(values, counts, s=10, color=ACCENT, linewidths=0, zorder=3)
    axes.set(
        title="Community sizes",
        xlabel="Nodes in the community",
        ylabel="Communities of at least that size",
        xscale="log",
        yscale="log",
        xlim=(0.75, max(10, values.max()) * 1.5),
        ylim=(0.75, max(10, counts.max()) * 2.5),
        box_aspect=1,
    )
    _number_plainly(axes.xaxis, values.max())
    _number_plainly(axes.yaxis, counts.max())
    axes.grid(color="#e6e6e6", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.text(
        0.98,
        0.98,
        f"largest {values.max():,}\nmedian {np.median(sizes):,.10g}\n"
        f"{(sizes == 1).sum() / sizes.sum():.0%} of nodes alone",
        transform=axes.transAxes,
        ha="right",
        va="top",
        color=FAINT_INK,
        size=8,
        linespacing=1.4,
        zorder=2,
        bbox={"fc": "white", "lw": 0, "pad": 2},
    )


def _number_plainly(axis: Axis, highest: int) -> None:
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if highest < 300 else (1,)))
    axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axis.set_minor_formatter(NullFormatter())
