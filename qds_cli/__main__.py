"""The ``qds`` process: what must be set before any library loads, and a quick exit."""

import gc
import os
import sys


def main() -> None:
    # A BLAS thread pool is slow to start, and its size could change an eigenvector's last digit.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Imports create many objects and no garbage: let them finish before the first collection.
    gc.set_threshold(200_000)
    try:
        from qds_cli.cli.main import cli

        cli(prog_name="qds")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        # Spares the interpreter its last collections, which free what the exit frees anyway.
        gc.freeze()


if __name__ == "__main__":
    main()
