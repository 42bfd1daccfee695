"""The tables of docs/study.md. Each figure of the paper's stands in italics under ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from benchmarks.lfr import EXPONENT_PAIRS, MIXINGS
from benchmarks.report import Table
from benchmarks.study.methods import BEYOND_THE_PAPER, METHODS, Scores
from benchmarks.study.results import (
    LABELLED_GRAPHS,
    MEASURES,
    PAPER_GRAPHS,
    Results,
    Run,
    lfr_name,
    mean_scores,
)

HEADINGS = dict(
    zip(MEASURES, ("Q", "Qds", "VI", "NMI", "F", "NVD", "RI", "ARI", "JI"), strict=True)
)
TITLES = {"truth": "Known communities", **{name: method.title for name, method in METHODS.items()}}
PRINTED_LFR = lfr_name((2, 1))


def all_tables(ours: Results, paper: Results) -> Iterator[Table]:
    for graph in PAPER_GRAPHS:
        if Run(graph, None, "default") in ours:
            yield all_measures(graph, on_graph(ours, graph), on_graph(paper, graph))
    yield all_measures("lfr", over_mixings(ours, PRINTED_LFR), over_mixings(paper, PRINTED_LFR))
    yield realized_mixing(ours)
    yield by_mixing("nmi", ours, paper)
    yield by_mixing("qds", ours, paper)
    yield by_exponents(ours)
    if (table := labelled(ours)).rows:
        yield table


def on_graph(results: Results, graph: str) -> dict[str, Scores]:
    return {run.method: scores for run, scores in results.items() if run.graph == graph}


def over_mixings(results: Results, graph: str) -> dict[str, Scores]:
    return {
        method: mean_scores(results[Run(graph, mixing, method)] for mixing in MIXINGS)
        for method in on_graph(results, graph)
    }


def add_paper_row(table: Table, figures: Sequence[str]) -> None:
    blanks = [""] * (len(table.header) - len(figures) - 1)
    table.add("*in the paper*", *blanks, *(f"*{figure}*" for figure in figures))


def all_measures(key: str, ours: dict[str, Scores], paper: dict[str, Scores]) -> Table:
    measures = [measure for measure in MEASURES if measure in ours["default"]]
    table = Table(key, ["Method", "k", *(HEADINGS[measure] for measure in measures)])
    for method, title in TITLES.items():
        if scores := ours.get(method):
            shown = measures[:2] if method == "truth" else measures
            figures = (f"{scores[measure]:.4f}" if measure in shown else "" for measure in measures)
            table.add(title, f"{scores['communities']:,.0f}", *figures)
        if scores := paper.get(method):
            add_paper_row(table, [f"{scores[measure]:.4f}" for measure in measures])
    return table


def realized_mixing(ours: Results) -> Table:
    table = Table("lfr-mixing", ["μ asked for", *map(str, MIXINGS)])
    planted = (ours[Run(PRINTED_LFR, mixing, "truth")] for mixing in MIXINGS)
    table.add("Share of edges between", *(f"{scores['split_penalty']:.3f}" for scores in planted))
    return table


def by_mixing(measure: str, ours: Results, paper: Results) -> Table:
    table = Table(f"lfr-{measure}", [f"{HEADINGS[measure]} at μ =", *map(str, MIXINGS)])
    for method, title in TITLES.items():
        runs = [Run(PRINTED_LFR, mixing, method) for mixing in MIXINGS]
        if method != "truth" or measure == "qds":
            table.add(title, *(f"{ours[run][measure]:.3f}" for run in runs))
        if runs[0] in paper:
            add_paper_row(table, [f"{paper[run][measure]:.3f}" for run in runs])
    return table


def by_exponents(ours: Results) -> Table:
    table = Table("lfr-exponents", ["Mean NMI at exponents", *map(str, EXPONENT_PAIRS)])
    means = [over_mixings(ours, lfr_name(pair)) for pair in EXPONENT_PAIRS]
    for name, method in METHODS.items():
        table.add(method.title, *(f"{scores[name]['nmi']:.4f}" for scores in means))
    return table


def labelled(ours: Results) -> Table:
    titles = (TITLES[method] for method in BEYOND_THE_PAPER)
    table = Table("labelled", ["Graph", "Measure", "Known", *titles], text_columns=2)
    for graph in LABELLED_GRAPHS:
        if not (scores := on_graph(ours, graph)):
            continue
        counts = (f"{scores[name]['communities']:,.0f}" for name in ("truth", *BEYOND_THE_PAPER))
        table.add(graph, "k", *counts)
        for measure in ("nmi", "ari"):
            values = [round(scores[method][measure], 3) for method in BEYOND_THE_PAPER]
            cells = (f"**{v:.3f}**" if v == max(values) else f"{v:.3f}" for v in values)
            table.add("", HEADINGS[measure], "", *cells)
    return table
