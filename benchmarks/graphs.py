"""The public graphs: those of sample_data, and those in the folder that QDS_DATA names."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import click

from benchmarks import lfr
from benchmarks.paths import PUBLIC_GRAPHS, SAMPLE_DATA

MILLION_EDGE_LFR = "LFR 1M"
LARGE = ("com-dblp", MILLION_EDGE_LFR)
DIRECTED = ("celegansneural", "email-eu-core-directed")
# Undirected and unweighted, by rising number of nodes.
PLAIN = (
    "karate",
    "dolphins",
    "polbooks",
    "football",
    "ring30x5",
    "jazz",
    "email-eu-core",
    "email",
    "polblogs",
    "cora",
    "facebook_combined",
    "power",
    "pgp",
    "as22july06",
    "email-enron",
    "musae-github",
    "com-dblp",
)


@cache
def find(name: str) -> Path | None:
    if name == MILLION_EDGE_LFR:
        return lfr.MILLION_EDGES.cached()
    for folder in (PUBLIC_GRAPHS, SAMPLE_DATA):
        if folder and (path := folder / f"{name}.edges").exists():
            return path
    click.echo(f"Leaving out {name}: there is no $QDS_DATA/graphs/{name}.edges", err=True)
    return None


def available(names: Iterable[str]) -> dict[str, Path]:
    return {name: path for name in names if (path := find(name))}


def best_known() -> dict[str, dict[str, str]]:
    """By graph, the highest Qds known and the values that other programs reach."""
    if not PUBLIC_GRAPHS or not (table := PUBLIC_GRAPHS / "best-known.tsv").exists():
        click.echo("There is no $QDS_DATA/graphs/best-known.tsv to compare with", err=True)
        return {}
    with table.open(newline="") as file:
        return {row["graph"]: row for row in csv.DictReader(file, delimiter="\t")}


def require_data() -> None:
    if not PUBLIC_GRAPHS or not PUBLIC_GRAPHS.is_dir():
        raise click.UsageError("--write needs QDS_DATA, or the page would lose most of its rows")
