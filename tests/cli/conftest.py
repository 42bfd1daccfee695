import itertools

import pytest


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Work in a folder with two 4-cliques joined by an edge, and give a way to add files."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    pairs = [*itertools.combinations("abcd", 2), *itertools.combinations("efgh", 2), "de"]
    write("g.edges", "".join(f"{a} {b}\n" for a, b in pairs))
    write("g.truth", "".join(f"{n} {'left' if n < 'e' else 'right'}\n" for n in "abcdefgh"))
    write("whole.tsv", "".join(f"{node}\t0\n" for node in "abcdefgh"))
    return write
