// Ten times the input should cost about ten times as much to read, and to lower to BDDs.
#include <sociable/io.hpp>

#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>

namespace {

namespace si = sociable;

using generator = std::string (*)(std::int64_t size);

/// The pattern that many times, given the number of each copy and of the next.
std::string numbered(const char* pattern, std::int64_t times) {
    std::string text;
    for (std::int64_t i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1, i % 8);
    return text;
}

std::string long_condition(std::int64_t terms) {
    return "module M: var s: [0..7] var b: bool initial: b" + numbered(" | s = {2}", terms) + " endmodule";
}

std::string long_sum(std::int64_t terms) {
    return "module M: var s: [0..7] initial: s" + numbered(" + {2} - {2}", terms / 2) + " = 1 endmodule";
}

std::string many_cases(std::int64_t cases) {
    return "module M: var s: [0..7] input a: { local: " + numbered("s = {2} ==> s' := 0 else\n", cases) +
           "true ==> } output b: { " + numbered("s = {2} ==> s' = 1;\n", cases) + "} endmodule";
}

std::string many_rules(std::int64_t rules) {
    return "module M: var s: [0..7] " + numbered("output a{0}: {{ s = {2} ==> s' = 1 }}\n", rules) + "endmodule";
}

std::string many_variables(std::int64_t variables) {
    return "module M: " + numbered("var v{0}: bool initial: ~v{0}\n", variables) + "endmodule";
}

std::string many_modules(std::int64_t modules) {
    return numbered("module M{0}: var b: bool initial: ~b input a{0}: {{ local: true ==> b' := true }}\n"
                    "output a{1}: {{ b ==> ~b' }} endmodule\n",
                    modules);
}

void reading(benchmark::State& run, generator make) {
    const std::string text = make(run.range(0));
    for ([[maybe_unused]] auto each : run) benchmark::DoNotOptimize(si::read_si(text));
    run.SetBytesProcessed(run.iterations() * static_cast<std::int64_t>(text.size()));
}

/// `good_states` needs every move as a BDD.
void lowering(benchmark::State& run, generator make) {
    const std::string text = make(run.range(0));
    for ([[maybe_unused]] auto each : run) {
        run.PauseTiming();
        const si::si_file file = si::read_si(text);
        run.ResumeTiming();
        const si::system whole = si::product(file.modules());
        benchmark::DoNotOptimize(si::good_states(whole) & si::initial_states(whole));
    }
    run.SetBytesProcessed(run.iterations() * static_cast<std::int64_t>(text.size()));
}

struct shape {
    const char* name;
    generator make;
    std::int64_t size;
};

bool register_all() {
    for (const auto& [name, make, size] :
         {shape{"long_condition", &long_condition, 10000}, shape{"long_sum", &long_sum, 10000},
          shape{"many_cases", &many_cases, 5000}, shape{"many_rules", &many_rules, 2000},
          shape{"many_variables", &many_variables, 1000}, shape{"many_modules", &many_modules, 1000}})
        for (const auto measure : {&reading, &lowering})
            benchmark::RegisterBenchmark(
                fmt::format("{}/{}", measure == &reading ? "reading" : "lowering", name).c_str(), measure, make)
                ->Arg(size)
                ->Arg(10 * size)
                ->Unit(benchmark::kMillisecond);
    return true;
}

[[maybe_unused]] const bool registered = register_all();

} // namespace
