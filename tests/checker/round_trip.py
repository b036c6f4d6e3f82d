#!/usr/bin/env python3
"""Checks that real models keep their answers when written back as .si, and when converted to C++.

Usage: round_trip.py CHECKER CORPUS_DIR

CORPUS_DIR holds models/*.si, and cases.jsonl with one question a line: "model", "command", "options", and an
"expect" that has "error_line" if the model is malformed. CHECKER is bin/sociable in a build folder.
"""
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
COMPILED_MODELS = 8
LARGEST_COMPILED_FILE = 2500

PROGRAM = r"""
#include <sociable/count.hpp>

namespace si = sociable;

void answer(const std::vector<si::model>& modules) {
    const si::system whole = si::compose(modules);
    fmt::print("{} {}", bool(si::composable(whole)), bool(si::compatible(whole)));
    if (si::composable(whole)) {
        for (const si::state_set& each : {si::valid_states(whole), si::initial_states(whole), si::reachable(whole)})
            fmt::print(" {}", si::count(each).str());
        for (const std::string& each : si::restricted_inputs(whole)) fmt::print(" {}", each);
    }
    fmt::print("\n");
}
"""


def without_reasons(value):
    """A reason names files and lines, which differ in the copy."""
    if isinstance(value, dict):
        return {key: without_reasons(each) for key, each in value.items() if key not in ("reason", "unexplained")}
    return [without_reasons(each) for each in value] if isinstance(value, list) else value


def answer(checker, command, model, options):
    done = subprocess.run([checker, command, model, *options, "--json"], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(f"{model} {' '.join(options)}: {done.stderr}")
    return without_reasons(json.loads(done.stdout))


def convert(checker, model, target, *options):
    done = subprocess.run([checker, "convert", model, "-o", target, *options], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)


def faults_as_si(checker, models, cases, work):
    questions = []
    for model in models:
        convert(checker, model, work / model.name, "--to", "si")
        asked = [(model, case["command"], case["options"]) for case in cases if case["model"] == model.name]
        questions += asked or [(model, "check", ["--quick"])]

    def fault(question):
        model, command, options = question
        before, after = (answer(checker, command, each, options) for each in (model, work / model.name))
        return before != after and f"{model.name} {' '.join(options)}: {before} became {after}"

    with ThreadPoolExecutor(2) as pool:
        faults = list(filter(None, pool.map(fault, questions)))
    print(f"as .si: {len(models)} models, {len(questions)} questions, {len(faults)} differ")
    return faults


def faults_as_cpp(checker, models, work):
    small = [model for model in models if model.stat().st_size <= LARGEST_COMPILED_FILE]
    chosen = sorted(small, key=lambda model: -model.stat().st_size)[:COMPILED_MODELS]
    if len(chosen) < 5:
        return ["the corpus has fewer than five models to compile"]
    for i, model in enumerate(chosen):
        convert(checker, model, work / f"m{i}.hpp", "--namespace", f"m{i}")
    includes = "".join(f'#include "m{i}.hpp"\n' for i in range(len(chosen)))
    calls = "".join(f"    answer(m{i}::modules());\n" for i in range(len(chosen)))
    (work / "answers.cpp").write_text(f"{includes}{PROGRAM}\nint main() {{\n{calls}}}\n")

    compiler = os.environ.get("CXX", "g++")
    launcher = ["ccache"] if shutil.which("ccache") else []
    subprocess.run([*launcher, compiler, "-std=c++20", "-Wall", "-Wextra", "-Wconversion", "-Werror",
                    "-DSOCIABLE_SEPARATE_COMPILATION", f"-I{HERE.parents[1] / 'include'}", "-c", "answers.cpp"],
                   cwd=work, check=True)
    subprocess.run([compiler, "answers.o", work.parent / "libsociable_compiled.a", "-lbdd", "-lfmt", "-pthread", "-o",
                    "answers"], cwd=work, check=True)
    lines = subprocess.run([work / "answers"], capture_output=True, text=True, check=True).stdout.splitlines()

    faults = []
    for model, line in zip(chosen, lines, strict=True):
        got = answer(checker, "check", model, [])
        expected = [json.dumps(got["composable"]), json.dumps(got["compatible"]), *got.get("states", {}).values(),
                    *got.get("restricted_inputs", [])]
        if line.split() != expected:
            faults.append(f"{model.name}: {' '.join(expected)} became {line}")
    print(f"as C++: {len(chosen)} models, {len(faults)} differ")
    return faults


def main(checker, corpus):
    work = checker.parents[1] / "round_trip"
    work.mkdir(exist_ok=True)
    cases = [json.loads(line) for line in (corpus / "cases.jsonl").read_text().splitlines()]
    malformed = {case["model"] for case in cases if "error_line" in case["expect"]}
    models = sorted(model for model in (corpus / "models").glob("*.si") if model.name not in malformed)
    faults = faults_as_si(checker, models, cases, work) + faults_as_cpp(checker, models, work)
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main(*(Path(each).resolve() for each in sys.argv[1:])) if len(sys.argv) == 3 else __doc__)
