"""The options that commands share, each declared once."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import click

from qds_cli.choices import EXTRA_MEASURES, MISSING_POLICIES, STANDARD_MEASURES
from qds_cli.cli.inputs import Reading
from qds_cli.formats import choices
from qds_cli.options import EFFORTS, METHODS, OBJECTIVES, SearchOptions

Command: TypeAlias = Callable[..., Any]
Decorator: TypeAlias = Callable[[Command], Command]

# Completes as a path but checks nothing: a missing file is bad input, not wrong usage.
FILE = click.Path(allow_dash=True, readable=False)


def combined(*options: Decorator) -> Decorator:
    """Several options as one decorator, in the order that the help shows them."""
    return lambda command: functools.reduce(lambda inner, add: add(inner), options[::-1], command)


def gathered(name: str, kind: type) -> Decorator:
    """Hand the command one value, ``kind(...)``, in place of the options named like its fields."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gather(*arguments: Any, **values: Any) -> Any:
            value = kind(**{key: values.pop(key) for key in kind.__annotations__ if key in values})
            return command(*arguments, **values, **{name: value})

        return gather

    return decorate


def _parse_resolution(_context: click.Context, _option: object, text: str | None) -> object:
    try:
        return text if text is None or text == "auto" else float(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a number nor 'auto'.") from None


search_options = combined(
    click.option(
        "--objective",
        type=click.Choice(OBJECTIVES),
        help="What to maximize: modularity density (the default), modularity, the constant Potts "
        "model or Li's density.",
    ),
    click.option(
        "--method",
        type=click.Choice(METHODS),
        default=SearchOptions.method,
        show_default=True,
        help="finetune and greedy are the paper's algorithms; greedy implies --objective q.",
    ),
    click.option(
        "--resolution",
        metavar="NUMBER|auto",
        callback=_parse_resolution,
        shell_complete=lambda _context, _option, typed: ["auto"] * "auto".startswith(typed),
        help="For q and cpm: higher gives smaller communities. 'auto' fits it to the graph, for q.",
    ),
    click.option(
        "--effort",
        type=click.Choice(EFFORTS),
        default=SearchOptions.effort,
        show_default=True,
        help="How much work the multilevel search does.",
    ),
    click.option(
        "--seed",
        type=int,
        metavar="N",
        default=SearchOptions.seed,
        show_default=True,
        help="The same seed gives the same result.",
    ),
    click.option(
        "--threads",
        type=int,
        metavar="N",
        help="How many cores a search may use. It never changes the result.",
    ),
    click.option(
        "--min-size",
        type=int,
        metavar="N",
        default=SearchOptions.min_size,
        help="The fewest nodes in a community. A smaller component stays whole.",
    ),
    click.option("--max-size", type=int, metavar="N", help="The most nodes in a community."),
    gathered("options", SearchOptions),
)

_graph_options = combined(
    click.option(
        "--directed/--undirected",
        default=None,
        help="Undirected by default, unless the file declares arcs.",
    ),
    click.option("--unweighted", is_flag=True, help="Ignore the weights."),
    click.option("--weight", metavar="COLUMN", help="The weights' column, by name or from 1."),
    click.option("--columns", metavar="A,B", help="The ends' columns, by name or from 1."),
    click.option(
        "--count-repeats", is_flag=True, help="Weigh an edge by how many times it is listed."
    ),
    click.option(
        "--input-format",
        type=click.Choice(choices.GRAPH_FORMATS),
        metavar="FORMAT",
        help=f"The graph's format, if the guess is wrong: {', '.join(choices.GRAPH_FORMATS)}.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(choices.DECIMAL_MARKS),
        help="The weights' decimal mark, if the guess is wrong.",
    ),
)

partition_options = combined(
    click.option(
        "--delimiter", metavar="CHAR", help="What separates the columns, if the guess is wrong."
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether the first row names the columns."
    ),
    click.option("--encoding", metavar="NAME", help="The inputs' encoding, such as cp1252."),
    click.option(
        "--partition-format",
        type=click.Choice([*choices.PARTITION_FORMATS, *choices.PARTITION_FORMAT_ALIASES]),
        metavar="FORMAT",
        help="The partitions' layout, if the guess is wrong: "
        f"{', '.join(choices.PARTITION_FORMATS)}.",
    ),
    click.option(
        "--missing",
        type=click.Choice(MISSING_POLICIES),
        default="error",
        show_default=True,
        help="For nodes that only one side has: stop, give each a community of its own, or "
        "leave them out.",
    ),
    gathered("reading", Reading),
)

reading_options = combined(_graph_options, partition_options)


def _split_measures(_context: click.Context, _option: object, lists: tuple[str, ...]) -> list[str]:
    names = [name.strip() for text in lists for name in text.split(",") if name.strip()]
    for name in names:
        if name not in STANDARD_MEASURES + EXTRA_MEASURES:
            raise click.BadParameter(f"{name!r} is not one of {', '.join(EXTRA_MEASURES)}.")
    return [name for name in dict.fromkeys(names) if name in EXTRA_MEASURES]


def _complete_measures(_context: click.Context, _option: object, typed: str) -> list[str]:
    chosen, comma, last = typed.rpartition(",")
    return [chosen + comma + name for name in EXTRA_MEASURES if name.startswith(last)]


measures_option = click.option(
    "--measures",
    metavar="LIST",
    multiple=True,
    callback=_split_measures,
    shell_complete=_complete_measures,
    help=f"More columns, from {','.join(EXTRA_MEASURES)}.",
)
truth_option = click.option(
    "--truth", type=FILE, metavar="FILE", help="Also measure the agreement with this partition."
)
quiet_option = click.option("-q", "--quiet", is_flag=True, help="No summary, notes or progress.")


def output_options(formats: tuple[str, ...], default: str) -> Decorator:
    """``-o``, ``--format`` and ``--quiet``, as ``output``, ``output_format`` and ``quiet``."""
    return combined(
        click.option(
            "-o", "--output", type=FILE, metavar="FILE", help="Write here, not to standard output."
        ),
        click.option(
            "--format",
            "output_format",
            type=click.Choice(formats),
            help=f"By default what the extension of -o says, else {default}.",
        ),
        quiet_option,
    )


table_output_options = output_options(choices.TABLE_FORMATS, "tsv, or a table on a terminal")
partition_output_options = combined(
    truth_option,
    click.option(
        "--metrics",
        type=FILE,
        metavar="FILE",
        help="Also write the result's 'qds score' row, as TSV, CSV or JSON by extension.",
    ),
    output_options(choices.PARTITION_OUTPUT_FORMATS, "tsv"),
)
