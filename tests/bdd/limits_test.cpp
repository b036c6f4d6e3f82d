#include "workloads.hpp"

#include <catch2/catch.hpp>

#include <pthread.h>

namespace si = sociable;
using namespace std::chrono_literals;
using workloads::engine_works;
using workloads::stops_by;

namespace {

struct interruption {};

si::system many_flags(int count) {
    std::vector<si::part> parts;
    for (int i = 0; i < count; ++i) {
        const auto flag = si::make_boolean("flag" + std::to_string(i));
        parts.insert(parts.end(), {si::locals(flag), si::initial(!flag), si::local("raise", si::next(flag))});
    }
    return si::module("Flags", parts);
}

} // namespace

TEST_CASE("each limit stops an operation, and leaves earlier values and later calls good") {
    const si::state_set earlier = si::reachable(dining::dinner_for(3));
    const si::cancellation button;
    SECTION("nodes") { CHECK(stops_by(si::limit_kind::nodes, {.max_nodes = 50000})); }
    SECTION("memory") { CHECK(stops_by(si::limit_kind::memory, {.max_memory = 4000000})); }
    SECTION("time") { CHECK(stops_by(si::limit_kind::time, {.timeout = 200ms})); }
    SECTION("cancellation") {
        const auto press = [&](const si::progress& now) {
            if (now.elapsed > 200ms) button.cancel();
        };
        CHECK(stops_by(si::limit_kind::cancelled, {.cancel = button, .on_progress = press, .progress_interval = 1ms}));
    }
    SECTION("an outer scope binds an inner one") {
        const si::limit_scope outer({.max_nodes = 50000});
        CHECK(stops_by(si::limit_kind::nodes, {.max_nodes = 5000000}));
    }
    CHECK(si::count(earlier) == 178);
    CHECK(earlier == si::reachable(dining::dinner_for(3)));
    CHECK(engine_works());
}

TEST_CASE("a system that was stopped at any point still gives the right answers") {
    const si::system dinner = dining::dinner_for(10);
    int stops = 0;
    for (int patience = 0;; patience += 1 + (patience / 8)) {
        int reports = 0;
        const auto interrupt = [&](const si::progress& /*now*/) {
            if (++reports > patience) throw interruption{};
        };
        try {
            const si::limit_scope scope({.on_progress = interrupt, .progress_interval = 0ms});
            const si::big_integer count = si::count(si::reachable(dinner));
            const std::size_t steps = si::deadlock_free(dinner).run()->steps.size();
            REQUIRE((count == 32901630 && steps == 20));
            break;
        } catch (const interruption&) {
            ++stops;
        }
    }
    CHECK(stops >= 10);
}

TEST_CASE("a tight node limit gives the right answer or none") {
    int answers = 0;
    int stops = 0;
    for (std::size_t nodes = 500; nodes < 100000; nodes += nodes / 3) {
        try {
            const si::limit_scope scope({.max_nodes = nodes});
            const si::big_integer count = si::count(si::reachable(dining::dinner_for(50)));
            REQUIRE(count.str() == "38555576623924407369662495553782546430");
            ++answers;
        } catch (const si::limit_error&) {
            ++stops;
        }
    }
    CHECK(answers >= 3);
    CHECK(stops >= 3);
}

TEST_CASE("a limit says what was running") {
    const si::system dinner = dining::dinner_for(200);
    REQUIRE(si::compatible(dinner));
    const si::cancellation button;
    const auto press = [&](const si::progress& now) {
        if (now.nodes > 0) button.cancel();
    };
    const si::limit_scope scope({.cancel = button, .on_progress = press, .progress_interval = 0ms});
    CHECK_THROWS_WITH(si::reachable(dinner), "cancelled while computing the reachable states");
}

TEST_CASE("a progress callback cannot ask the library") {
    const si::limit_scope scope(
        {.on_progress = [](const si::progress& /*now*/) { engine_works(); }, .progress_interval = 0ms});
    CHECK_THROWS_AS(engine_works(), si::usage_error);
}

TEST_CASE("counts stay exact as variables are added") {
    for (const int flags : {10, 700, 1100, 3000})
        CHECK(si::count(si::reachable(many_flags(flags))) == si::big_integer(1) << flags);
    CHECK(engine_works());
}

TEST_CASE("too many variables are refused") {
    CHECK_THROWS_WITH(si::reachable(many_flags(20001)), Catch::Contains("more than 20000 bits"));
    CHECK(engine_works());
}

TEST_CASE("a small stack is an error and no crash") {
    struct job {
        si::system flags = many_flags(3000);
        bool refused = false;
    } task;
    const auto work = [](void* given) -> void* {
        try {
            si::reachable(static_cast<job*>(given)->flags);
        } catch (const si::limit_error& reached) {
            static_cast<job*>(given)->refused = reached.kind() == si::limit_kind::size;
        }
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 400000);
    pthread_t thread{};
    REQUIRE(pthread_create(&thread, &attributes, work, &task) == 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
    CHECK(task.refused);
    CHECK(si::count(si::reachable(task.flags)) == si::big_integer(1) << 3000);
}
