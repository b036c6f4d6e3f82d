"""The ```cpp blocks of README.md and docs/*.md, as tests.

    samples.py extract FOLDER   write each block as a source file, and print their names for CMake
    samples.py check PROGRAM    run the program that one became

A ```text block that follows directly is the expected output: all of it for a program, an excerpt for a Catch2 file.
A line `...` in it stands for any lines. The sample is compiled under the first name `x.cpp` that its output
mentions. It must exit with 0, unless its output shows a Catch2 failure.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(?:cpp|c\+\+)\n(.*?)^```\n(?:\n*```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)


@dataclass
class Sample:
    place: str
    code: str
    output: str | None

    def source(self):
        named = re.search(r"[\w./-]+\.cpp\b", self.output or "")
        # Catch2's main() is slow to compile, and is linked in anyway.
        code = self.code.replace("#define CATCH_CONFIG_MAIN", "")
        return f'// From {self.place.split(":")[0]}.\n#line 1 "{named[0] if named else "example.cpp"}"\n{code}'

    def shows(self, actual):
        lines = [line.rstrip() for line in self.output.strip("\n").splitlines()]
        if "TEST_CASE" in self.code:
            lines = ["...", *lines, "..."]
        pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + "\n" for line in lines)
        return re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in actual.strip("\n").splitlines()))


def all_samples():
    found = {}
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]):
        text = page.read_text(encoding="utf-8") + "\n"
        for number, block in enumerate(BLOCK.finditer(text), 1):
            line = text.count("\n", 0, block.start()) + 1
            name = re.sub(r"\W", "_", f"sample_{page.stem.lower()}_{number}")
            found[name] = Sample(f"{page.relative_to(ROOT)}:{line}", *block.groups())
    return found


def extract(folder):
    folder.mkdir(parents=True, exist_ok=True)
    samples = all_samples()
    for name, sample in samples.items():
        file = folder / f"{name}.cpp"
        if not file.exists() or file.read_text(encoding="utf-8") != sample.source():
            file.write_text(sample.source(), encoding="utf-8")
    print(";".join(samples), end="")


def check(program):
    sample = all_samples()[program.name]
    with tempfile.TemporaryDirectory() as folder:
        # A sample may read the examples and write files of its own.
        Path(folder, "examples").symlink_to(ROOT / "examples")
        result = subprocess.run(
            [program], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace"
        )
    meant_to_fail = "TEST_CASE" in sample.code and "FAILED" in (sample.output or "")
    if result.returncode < 0 or (result.returncode != 0) != meant_to_fail:
        sys.exit(f"{sample.place}: the sample exits with {result.returncode}, and prints:\n{result.stdout}")
    if sample.output is not None and not sample.shows(result.stdout):
        sys.exit(f"{sample.place}: the page shows:\n{sample.output}\nbut the sample prints:\n{result.stdout}")


if __name__ == "__main__":
    {"extract": extract, "check": check}[sys.argv[1]](Path(sys.argv[2]).resolve())
