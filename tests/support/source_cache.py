"""Remembers which slow checks passed, by the content of all that they read, wherever the clone lies.

The marks are empty files under ~/.cache/sociable. Set SOCIABLE_NO_CACHE=1 to run every check anyway.
"""

import functools
import hashlib
import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)
SEARCH_PATH = (ROOT / "include", ROOT / "tests", ROOT / "examples")


@functools.cache
def direct_includes(file, search_path=SEARCH_PATH):
    """The project's files that `file` may include, whatever the preprocessor's conditions say."""
    names = INCLUDE.findall(file.read_text(encoding="utf-8", errors="replace"))
    candidates = (folder / name for name in names for folder in (file.parent, *search_path))
    return [candidate.resolve() for candidate in candidates if candidate.is_file()]


def included_files(file, search_path=SEARCH_PATH):
    """The file, and all of the project's that it reaches."""
    found, waiting = set(), [file.resolve()]
    while waiting:
        each = waiting.pop()
        if each not in found:
            found.add(each)
            waiting += direct_includes(each, search_path)
    return found


@functools.cache
def tool_identity(tool):
    """The tool's version, and the installed packages, which stand for the system's headers."""
    packages = Path("/var/lib/dpkg/status")
    version = subprocess.run([tool, "--version"], capture_output=True, check=True).stdout
    return hashlib.sha256(version + packages.read_bytes()).hexdigest() if packages.exists() else None


class Mark:
    """Stands for one run of `tool` with `arguments` that reads `files`."""

    def __init__(self, tool, arguments, files):
        identity = tool_identity(tool)
        digest = hashlib.sha256(repr([identity, arguments]).replace(str(ROOT), "").encode())
        for file in sorted(files):
            digest.update(os.path.relpath(file, ROOT).encode() + hashlib.sha256(file.read_bytes()).digest())
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sociable"
        self.path = folder / digest.hexdigest() if identity and not os.environ.get("SOCIABLE_NO_CACHE") else None

    def passed_before(self):
        return self.path is not None and self.path.exists()

    def record_pass(self):
        try:
            if self.path is not None:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch()
        except OSError:
            pass  # Without a writable home the check only runs again next time.
