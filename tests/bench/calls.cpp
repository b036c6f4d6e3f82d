// Each run builds its interfaces afresh, composes them, and asks where every method is available.

#include <tinyos/radio.hpp>

#include <sociable/calls.hpp>

#include <benchmark/benchmark.h>

#include <random>
#include <set>
#include <string>
#include <vector>

namespace si = sociable;

namespace {

/// The target is 10 ms, explanation included.
void tinyos_fault(benchmark::State& timer) {
    for ([[maybe_unused]] const auto run : timer) {
        const si::call_verdict answer = si::nothing_lost(si::compose(tinyos::rfm, tinyos::radio_byte), tinyos::in_step);
        if (answer || answer.explanation().empty()) timer.SkipWithError("the fault was not found");
    }
}

constexpr unsigned layers = 10;
constexpr unsigned methods_in_layer = 10;

struct family {
    bool recursive = false; ///< One call in eight goes to any layer, and not to a lower one.
    bool open = false;      ///< One call in eight goes to an external method.
    bool sticky = false;    ///< No step leaves mode 3, so callbacks can mend little.
};

/// Ten interfaces with four states each, so 2^20 joint states, and 100 methods of random steps, choices and calls.
class stack_of_layers {
public:
    stack_of_layers(family kind, unsigned seed) : kind_(kind), random_(seed) {}

    std::vector<si::call_interface> run() {
        std::vector<si::call_interface> made;
        for (layer_ = 0; layer_ < layers; ++layer_) {
            externals_.clear();
            std::vector<si::any_method> methods;
            for (unsigned each = 0; each < methods_in_layer; ++each) {
                const si::condition available = below(3) == 0 ? si::condition(mode_ != below(4)) : true;
                const std::vector<std::string> bans(below(5) == 0 ? 1 : 0, name(layer_, each));
                const si::statement first = body(2);
                methods.push_back(si::method(name(layer_, each), si::available_when(available), si::never_reaches(bans),
                                             first, body(1)));
            }
            for (const std::string& each : externals_) methods.push_back(si::external(each));
            made.push_back(si::stateful_interface("L" + std::to_string(layer_), si::locals(mode_), methods));
        }
        return made;
    }

    static std::string name(unsigned layer, unsigned method) { return fmt::format("m{}_{}", layer, method); }

private:
    unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

    [[nodiscard]] si::statement step(const si::statement& change) const {
        return kind_.sticky ? si::if_then(mode_ != 3, change) : change;
    }

    si::statement body(unsigned depth) {
        if (depth > 0 && below(4) > 0) {
            const si::statement first = body(depth - 1);
            const si::statement second = body(depth - 1);
            return below(2) == 0 ? si::choice(first, second) : si::if_then(mode_ == below(4), first, second);
        }
        if (below(2) == 0) return step(si::next(mode_) == (mode_ + below(4)) % 4);
        const unsigned roll = below(8);
        if (roll == 0 && kind_.open) return si::calls(*externals_.insert("hook" + std::to_string(layer_)).first);
        const bool anywhere = roll == 1 && kind_.recursive;
        if (layer_ == 0 && !anywhere) return step(si::next(mode_) == below(4));
        const unsigned layer = below(anywhere ? layers : layer_);
        const std::string callee = name(layer, below(methods_in_layer));
        if (layer != layer_) externals_.insert(callee);
        // A guarded recursion, which changes its own condition, can end.
        if (anywhere) return si::if_then(mode_ == 2, si::sequence(si::next(mode_) == 0, si::calls(callee)));
        return si::calls(callee);
    }

    family kind_;
    std::mt19937 random_;
    si::variable<std::int64_t> mode_ = si::make_integer("mode", 0, 3);
    unsigned layer_ = 0;
    std::set<std::string> externals_;
};

/// The target is 2 s. The argument is the seed.
void ten_interfaces(benchmark::State& timer, family kind, bool by_stack, bool endless_runs) {
    int available = 0;
    for ([[maybe_unused]] const auto run : timer) {
        const si::limit_scope scope({.timeout = std::chrono::seconds(10)});
        const auto parts = stack_of_layers(kind, static_cast<unsigned>(timer.range(0))).run();
        si::call_interface whole = by_stack ? si::compose_by_stack(parts) : si::compose(parts);
        if (endless_runs) whole = si::allow_endless_runs(whole);
        available = 0;
        try {
            for (unsigned each = 0; each < layers * methods_in_layer; ++each)
                if (!si::available(whole, stack_of_layers::name(each / methods_in_layer, each % methods_in_layer))
                         .empty())
                    ++available;
        } catch (const si::limit_error& reached) {
            timer.SkipWithError(reached.what());
        }
    }
    timer.counters["methods_left"] = available;
}

/// The target is 1 s. Each of 10,000 methods calls three earlier ones, and bans itself.
void stateless_methods(benchmark::State& timer) {
    constexpr unsigned per_interface = 100;
    const auto name = [](std::size_t method) { return 'm' + std::to_string(method); };
    for ([[maybe_unused]] const auto run : timer) {
        std::mt19937 random(1);
        std::vector<si::call_graph> parts;
        for (unsigned first = 0; first < 10000; first += per_interface) {
            std::vector<si::any_method> methods;
            std::set<std::size_t> externals;
            for (unsigned method = first; method < first + per_interface; ++method) {
                std::vector<std::string> callees;
                while (method > 0 && callees.size() < 3) {
                    const std::size_t callee = random() % method;
                    callees.push_back(name(callee));
                    if (callee < first) externals.insert(callee);
                }
                methods.push_back(si::method(name(method), si::calls(callees), si::never_reaches(name(method))));
            }
            for (const std::size_t each : externals) methods.push_back(si::external(name(each)));
            parts.push_back(si::stateless_interface('I' + std::to_string(first), methods));
        }
        if (!si::compatible(parts)) timer.SkipWithError("the interfaces should be compatible");
    }
}

void three_seeds(benchmark::internal::Benchmark* each) { each->DenseRange(1, 3)->Unit(benchmark::kMillisecond); }

} // namespace

BENCHMARK(tinyos_fault)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ten_interfaces, closed, family{false, false}, false, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, recursive, family{true, false}, true, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, callbacks, family{false, true}, false, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, recursive_callbacks, family{true, true}, false, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, recursive_callbacks_by_stack, family{true, true}, true, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, recursive_callbacks_endless, family{true, true}, true, true)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, weak_callbacks, family{true, true, true}, false, false)->Apply(three_seeds);
BENCHMARK_CAPTURE(ten_interfaces, weak_callbacks_by_stack, family{true, true, true}, true, false)->Apply(three_seeds);
BENCHMARK(stateless_methods)->Unit(benchmark::kMillisecond);
