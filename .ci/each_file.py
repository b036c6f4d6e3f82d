"""Runs a slow check on many files at once, but not on those that passed it before with the same content.

    each_file.py headers [FILE...]   each header compiles alone and without a warning, under both compilers
    each_file.py tidy [FILE...]      clang-tidy finds nothing; reads build/compile_commands.json
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from source_cache import ROOT, SEARCH_PATH, Mark, included_files

BUILD = ROOT / "build"
HEADERS = sorted((ROOT / "include").rglob("*.hpp"))
FLAGS = ["-std=c++20", "-DSOCIABLE_SEPARATE_COMPILATION", *(f"-I{folder}" for folder in SEARCH_PATH)]
WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-Werror"]


def header_checks():
    # An entry header is read in header-only mode, which has more to compile.
    for header in HEADERS:
        mode = ["-USOCIABLE_SEPARATE_COMPILATION"] if header.parent.name == "sociable" else []
        command = [*FLAGS, *mode, *WARNINGS, "-fsyntax-only", "-include", str(header), "-xc++", os.devnull]
        for compiler in ("g++", "clang++-19"):
            yield header, [compiler, *command], included_files(header)


def tidy_sources():
    """Each source file with its flags. Those of tests/project include every header of the library."""
    built = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        flags = [word for word in shlex.split(entry["command"]) if word.startswith(("-I", "-D", "-U", "-std", "-fno-"))]
        built.setdefault(Path(entry["file"]).resolve(), flags)
    written = [file for folder in ("tests", "examples") for file in sorted((ROOT / folder).rglob("*.cpp"))]
    return {file: built.get(file, FLAGS) for file in written if file.parent.name != "must_not_compile"}


def tidy_checks():
    settings = {ROOT / ".clang-tidy", *ROOT.glob("tests/**/.clang-tidy"), *ROOT.glob("examples/**/.clang-tidy")}
    for file, flags in tidy_sources().items():
        search_path = tuple(Path(flag[2:]) for flag in flags if flag.startswith("-I"))
        yield file, ["clang-tidy-19", "--quiet", str(file), "--", *flags], included_files(file, search_path) | settings


def passes(file, command, reads):
    mark = Mark(command[0], command[1:], reads)
    if mark.passed_before():
        return True
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    if result.returncode == 0:
        mark.record_pass()
    else:
        print(f"{result.stdout}{command[0]} fails on {file.relative_to(ROOT)}", flush=True)
    return result.returncode == 0


def main(kind, *only):
    chosen = {Path(name).resolve() for name in only}
    checks = [each for each in {"headers": header_checks, "tidy": tidy_checks}[kind]() if not only or each[0] in chosen]
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count())) as pool:
        results = list(pool.map(lambda each: passes(*each), checks))
    print(f"{kind}: {sum(results)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
