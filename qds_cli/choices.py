"""The names of measures and policies. Light to import, so that ``--help`` can use it."""

from typing import Literal, TypeAlias

STANDARD_MEASURES = ("q", "qds", "split_penalty")
EXTRA_MEASURES = ("d", "cpm", "q_r", "local_q")
AGREEMENT_MEASURES = ("vi", "nmi", "f_measure", "nvd", "ri", "ari", "ji")
COUNT_COLUMNS = ("nodes", "edges", "communities", "singletons")

Missing: TypeAlias = Literal["error", "singleton", "drop"]
MISSING_POLICIES = ("error", "singleton", "drop")
