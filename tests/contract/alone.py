"""Runs the program without BuDDy and exceptions: once to its end, and once for each policy that must abort."""

import signal
import subprocess
import sys

program = sys.argv[1]
subprocess.run([program], check=True)
for policy in ("throws", "aborts"):
    ended = subprocess.run([program, policy], capture_output=True, text=True)
    if ended.returncode != -signal.SIGABRT or "Door: input 'close' is refused" not in ended.stderr:
        sys.exit(f"{policy}: status {ended.returncode} and message {ended.stderr!r}")
