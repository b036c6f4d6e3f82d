// The library before main, after main, and in several threads at once.

#include "workloads.hpp"

#include <atomic>
#include <cstdlib>
#include <thread>

namespace si = sociable;

namespace {

struct outside_main {
    outside_main() {
        if (!workloads::engine_works()) std::_Exit(2);
    }
    outside_main(const outside_main&) = delete;
    outside_main& operator=(const outside_main&) = delete;
    ~outside_main() {
        if (si::count(kept) != 178 || !workloads::engine_works()) std::_Exit(3);
    }

    si::state_set kept = si::reachable(dining::dinner_for(3));
};

const outside_main global;

} // namespace

int main() {
    const si::system shared = dining::dinner_for(4);
    const si::traced_verdict unexplained = si::deadlock_free(dining::dinner_for(3));
    const si::cancellation button;
    std::atomic<int> right = 0;

    std::vector<std::thread> threads;
    threads.reserve(4);
    for (int i = 0; i < 4; ++i) {
        threads.emplace_back([&, i] {
            for (int round = 0; round < 3; ++round) {
                const si::state_set copy = global.kept;
                const bool limited = i != 0 || workloads::stops_by(si::limit_kind::nodes, {.max_nodes = 20000});
                if (limited && si::count(si::deadlock_states(shared)) == 2 && unexplained.run()->steps.size() == 6 &&
                    si::reachable(dining::dinner_for(3)) == copy)
                    ++right;
            }
        });
    }
    for (std::thread& each : threads) each.join();

    std::atomic<bool> under_way = false;
    const auto note = [&](const si::progress& now) { under_way = now.nodes > 0; };
    std::thread endless([&] {
        if (workloads::stops_by(si::limit_kind::cancelled, {.cancel = button, .on_progress = note})) ++right;
    });
    while (!under_way) std::this_thread::yield();
    button.cancel();
    endless.join();
    return right == 13 ? 0 : 1;
}
