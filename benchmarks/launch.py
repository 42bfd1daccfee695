"""Runs the command in its arguments, and prints its seconds and its peak memory in bytes.

Linux starts a child's peak at the size of the process that spawned it. Spawned from here, a bare
interpreter, that floor is below any Python program's own size, however large the harness grows.
"""

import os
import sys
import time

start = time.perf_counter()
discard_stdout = (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=[discard_stdout])
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(os.waitstatus_to_exitcode(status))
