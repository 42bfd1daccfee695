from qds_cli.arrays import Ints
from qds_cli.kernels.level import Level

def aggregate(level: Level, groups: Ints) -> Level: ...
