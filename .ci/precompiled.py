"""Speeds up the check of each header by precompiling a few that many others include.

A header is given only a prefix that it includes anyway, so a missing include still shows.
"""

import subprocess
import tempfile
import threading
from pathlib import Path

from source_cache import included_files

STANDARD_LIBRARY_BYTES = 60_000  # As much of our text as takes as long to compile.
COST_OF_PRECOMPILING = 2  # In plain compilations.


def weight(header):
    return STANDARD_LIBRARY_BYTES + sum(file.stat().st_size for file in included_files(header))


def choose_prefixes(headers):
    """For each header the one to precompile for it, if any. Greedy: next comes the one that saves most."""
    weights = {header: weight(header) for header in headers}
    users = {header: [] for header in headers}
    for header in headers:
        for included in included_files(header) & users.keys():
            users[included].append(header)
    chosen = {}

    def gain(prefix, user):
        return max(0, weights[prefix] - weights.get(chosen.get(user), 0))

    def saving(prefix):
        return sum(gain(prefix, user) for user in users[prefix]) - COST_OF_PRECOMPILING * weights[prefix]

    while headers and saving(best := max(headers, key=saving)) > 0:
        chosen.update({user: best for user in users[best] if gain(best, user)})
    return chosen


class Prefixes:
    """The precompiled headers for one compiler command. Each is built when first needed."""

    def __init__(self, command, headers):
        self.command = command
        self.prefix_of = choose_prefixes(headers)
        self.folder = tempfile.TemporaryDirectory()
        self.lock = threading.Lock()
        self.options = {None: []}

    def options_for(self, header):
        prefix = self.prefix_of.get(header)
        with self.lock:
            if prefix not in self.options:
                self.options[prefix] = self.build(prefix)
            return self.options[prefix]

    def build(self, prefix):
        """A faulty prefix gives no options, and the plain check then reports the fault."""
        source = Path(self.folder.name, f"{len(self.options)}.hpp")
        source.write_text(f'#include "{prefix}"\n')
        output = f"{source}.gch"
        is_clang = "clang" in self.command[0]
        eager = ["-fpch-instantiate-templates"] if is_clang else []
        command = [*self.command, *eager, "-xc++-header", source, "-o", output]
        if subprocess.run(command, capture_output=True).returncode != 0:
            return []
        return ["-include-pch", output] if is_clang else ["-include", str(source)]
