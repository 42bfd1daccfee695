"""Where the benchmarks find their inputs and keep what they generate."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
SAMPLE_DATA = ROOT / "sample_data"
CACHE = Path(os.environ.get("QDS_BENCH_CACHE") or ROOT / ".cache").resolve()
PUBLIC_GRAPHS = Path(data, "graphs").resolve() if (data := os.environ.get("QDS_DATA")) else None
