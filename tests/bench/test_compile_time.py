"""How long a typical specification test takes to compile, beside an empty Catch2 file, in one run."""

import resource
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TYPICAL = ROOT / "examples" / "fire_detector" / "main.cpp"


def seconds(*command):
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([*command, "-std=c++20", f"-I{ROOT / 'include'}", "-c", "-o", "/dev/null"], check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


with tempfile.TemporaryDirectory() as folder:
    empty = Path(folder, "empty.cpp")
    empty.write_text('#include <catch2/catch.hpp>\nTEST_CASE("empty") {}\n')
    floor = seconds("g++", empty)
    print(f"empty Catch2 file: {floor:.2f} s")
    for way, options in (("sociable::compiled", ["-DSOCIABLE_SEPARATE_COMPILATION"]), ("header-only", [])):
        typical = seconds("g++", *options, TYPICAL)
        print(f"{TYPICAL.relative_to(ROOT)}, {way}: {typical:.2f} s, {typical / floor:.1f} times as long")
