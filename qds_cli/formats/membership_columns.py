"""Knows the words that head the columns of a node-and-label table."""

from __future__ import annotations

from qds_cli.formats.headers import plain
from qds_cli.formats.sample import Cells

# Each in falling order of certainty.
_NODE_WORDS = (
    "node nodes nodeid nodename vertex vertexid vertexname id name names gene protein user userid "
    "member item sample cell barcode sharedname genename proteinname genesymbol symbol"
)
_COMMUNITY_WORDS = (
    "community communities communityid communitylabel comm cluster clusters clusterid clusterlabel "
    "clusternumber module moduleid modulecolor modularityclass membership partition group groupid "
    "block leiden louvain "
    "infomap truth groundtruth gt class club faction department category label labels"
)


def node_columns(names: Cells) -> list[int]:
    return _columns_named(names, _NODE_WORDS)


def community_columns(names: Cells) -> list[int]:
    return _columns_named(names, _COMMUNITY_WORDS)


def names_a_membership(names: Cells) -> bool:
    """Whether one column names a community, and one a node or an index."""
    communities = community_columns(names)
    if not communities or len(names) < 2:
        return False
    return bool(node_columns(names)) or not names[0] or len(communities) > 1


def _columns_named(names: Cells, words: str) -> list[int]:
    columns = {plain(name[:100]): column for column, name in enumerate(names[:1000])}
    return [columns[word] for word in words.split() if word in columns]
