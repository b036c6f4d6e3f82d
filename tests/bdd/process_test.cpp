// What depends on the state of the whole process: a host program that uses BuDDy too, and memory over time.

#include "workloads.hpp"

#include <bdd.h>
#include <malloc.h>
#include <sys/resource.h>

#include <fstream>
#include <map>

namespace si = sociable;
using workloads::engine_works;

namespace {

int host_collections = 0;

void start_host() {
    bdd_init(10000, 1000);
    bdd_gbc_hook([](int before, bddGbcStat* /*statistics*/) { host_collections += before; });
    bdd_setvarnum(24);
}

/// Makes many nodes, and drops them.
bool host_works() {
    bdd same = bddtrue;
    for (int i = 0; i < 12; ++i) same &= bdd_biimp(bdd_ithvar(i), bdd_ithvar(i + 12));
    return bdd_pathcount(same) == 4096;
}

template <class Error>
bool throws(const auto& work) {
    try {
        work();
    } catch (const Error&) {
        return true;
    }
    return false;
}

bool host_starts_first() {
    start_host();
    const bdd kept = bdd_ithvar(1) & bdd_nithvar(5);
    const bool ours = workloads::stops_by(si::limit_kind::nodes, {.max_nodes = 50000}) && engine_works();
    const bool unseen = host_collections == 0;
    bdd_gbc();
    return ours && unseen && host_collections == 1 && kept == (bdd_nithvar(5) & bdd_ithvar(1)) && host_works();
}

bool host_starts_later() {
    const si::state_set kept = si::reachable(dining::dinner_for(3));
    start_host();
    return host_works() && si::count(kept) == 178 && engine_works();
}

/// The host's collections free nodes that our memo tables name, and its own nodes take their numbers.
bool host_collects() {
    start_host();
    bool right = true;
    for (int round = 0; round < 5; ++round) {
        right = right && engine_works();
        bdd_gbc();
        right = right && host_works();
    }
    return right;
}

bool host_restarts() {
    start_host();
    const si::state_set stale = si::reachable(dining::dinner_for(3));
    bdd_done();
    start_host();
    return throws<si::usage_error>([&] { si::count(stale); }) && engine_works() && host_works();
}

bool host_reorders() {
    start_host();
    bdd_swapvar(0, 1);
    return throws<si::usage_error>(engine_works);
}

/// The work of a composition depends on the heap, the table and the levels, so none of them may grow.
bool many_compositions() {
    const auto sizes = [] {
        return std::tuple(mallinfo2().uordblks + mallinfo2().hblkhd, bdd_getallocnum(), bdd_varnum());
    };
    auto early = sizes();
    for (int i = 0; i < 10000; ++i) {
        const int top = 2 + (i % 50);
        const std::string number = std::to_string(i);
        const auto sent = si::make_integer("sent" + number, 0, top);
        const auto heard = si::make_integer("heard" + number, -top, 0);
        const si::system pair = si::compose(si::module("Sender" + number, si::locals(sent), si::initial(sent == 0),
                                                       si::output(number, si::next(sent) == sent + 1)),
                                            si::module("Hearer" + number, si::locals(heard), si::initial(heard == 0),
                                                       si::input(number, si::next(heard) == heard - 1)));
        if (si::count(si::reachable(si::close(pair, "*"))) != top + 1) return false;
        if (i == 1999) early = sizes();
    }
    const auto [bytes, nodes, levels] = sizes();
    return bytes <= std::get<0>(early) + 100000 && nodes == std::get<1>(early) && levels == std::get<2>(early);
}

bool memory_runs_out() {
    const si::state_set kept = si::reachable(dining::dinner_for(3));
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    bool right = true;
    for (const rlim_t megabytes : {7U, 12U, 20U}) {
        const rlimit cap{(pages * 4096) + (megabytes << 20U), RLIM_INFINITY};
        setrlimit(RLIMIT_AS, &cap);
        right = right && workloads::stops_by(si::limit_kind::memory, {}) && si::count(kept) == 178;
    }
    return right && engine_works();
}

} // namespace

int main(int count, char** arguments) {
    const std::map<std::string, bool (*)()> scenarios{
        {"host_starts_first", host_starts_first}, {"host_starts_later", host_starts_later},
        {"host_collects", host_collects},         {"host_restarts", host_restarts},
        {"host_reorders", host_reorders},         {"many_compositions", many_compositions},
        {"memory_runs_out", memory_runs_out}};
    return count == 2 && scenarios.at(arguments[1])() ? 0 : 1;
}
