"""A file name for each graph's partition that takes the place of nothing else."""

from __future__ import annotations

import itertools
import os
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from qds_cli.batch.paths import identity, stem_of

_LONGEST_STEM = 200  # Bytes. File systems allow 255, and a temporary name needs some.


def name_partitions(
    graphs: Sequence[str],
    extension: str,
    *,
    owners: Mapping[str, str],
    reserved: Collection[str] = (),
) -> list[str]:
    """The shortest name that tells each graph from the others.

    ``owners`` are the names that earlier batches gave, with each graph's identity: a graph keeps
    its name, and no other gets it while that graph exists. ``reserved`` names are never given.
    """
    paths = [identity(graph) for graph in graphs]
    taken = {_folded(name) for name in reserved}
    earlier = {
        path: name
        for name, path in owners.items()
        if name.endswith(extension)
        and name == os.path.basename(name)
        and _folded(name) not in taken
    }
    names = {path: earlier[path] for path in paths if path in earlier}
    taken |= {_folded(name) for name in names.values()}
    taken |= {_folded(name) for name, path in owners.items() if os.path.exists(path)}

    choices = {path: list(_stems(path)) for path in paths if path not in names}
    claims = Counter(key for stems in choices.values() for key in set(map(_folded, stems)))
    for path, stems in choices.items():
        unique = (stem for stem in stems if claims[_folded(stem)] == 1)
        numbered = (f"{stems[0]}-{number}" for number in itertools.count(1))
        names[path] = next(
            stem + extension
            for stem in itertools.chain(unique, numbered)
            if _folded(stem + extension) not in taken
        )
        taken.add(_folded(names[path]))
    return [names[path] for path in paths]


def _stems(path: str) -> Iterator[str]:
    """For a/b/g.edges: g, g.edges, b-g, b-g.edges, a-b-g, a-b-g.edges."""
    *folders, name = os.path.splitdrive(path)[1].strip(os.sep).split(os.sep)
    for depth in range(len(folders) + 1):
        for ending in (stem_of(name), name):
            stem = "-".join([*folders[len(folders) - depth :], ending])
            while len(os.fsencode(stem)) > _LONGEST_STEM:
                stem = stem[:-1]
            yield stem


def _folded(name: str) -> str:
    """What a file system that ignores case and the form of accents would compare."""
    return unicodedata.normalize("NFC", name).casefold()
