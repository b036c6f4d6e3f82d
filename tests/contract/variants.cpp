#include "modules.hpp"
#include "violations.hpp"

#include <sociable/bound_contract.hpp>
#include <sociable/locked_contract.hpp>
#include <sociable/timed_contract.hpp>

#include <catch2/catch.hpp>

#include <thread>

using namespace specimens;
using namespace std::chrono_literals;
using kind = si::violation_kind;

namespace {

struct tank_state {
    short level = 0;
    bool siren = false;
    std::string label;
};

struct server_state {
    BOOST_HANA_DEFINE_STRUCT(server_state, (std::uint64_t, phase));
};

struct test_clock {
    const std::chrono::microseconds* time;
    [[nodiscard]] std::chrono::microseconds now() const { return *time; }
};

int handled = 0;
void count(const si::violation& /*found*/) { ++handled; }
using counting = si::on_violation::calls<count>;
using off = si::on_violation::off;

constexpr auto total = si::integer<"total", 0, 40'000>;
constexpr auto counter =
    si::module<"Counter">(si::locals(total), si::initial(total == 0), si::input<"add">(next(total) == total + 1));

} // namespace

BOOST_HANA_ADAPT_STRUCT(tank_state, level, siren, label);

namespace {

static_assert(std::is_empty_v<si::bound_contract<tank, tank_state, off>>);
static_assert(std::is_empty_v<si::locked_contract<tank, off>>);
static_assert(std::is_empty_v<si::timed_contract<server, std::chrono::seconds, std::chrono::steady_clock, off>>);

constexpr bool bound_at_compile_time() {
    server_state state{0};
    si::bound_contract<server, server_state> contract(state);
    {
        const auto step = contract.input_scope<"ask">();
        state.phase = 1;
    }
    return contract.unbound().time_left() == 5;
}
static_assert(bound_at_compile_time());

} // namespace

TEST_CASE("a scope checks what a function did to the struct", "[contract][bound]") {
    tank_state state;
    si::bound_contract<tank, tank_state> contract(state);
    bool ran = false;
    const auto fill = [&](int asked, int added) {
        const auto step = contract.input_scope<"fill">(next(amount) == asked);
        ran = true;
        state.level = static_cast<short>(state.level + added);
    };
    fill(3, 3);

    SECTION("a refused input never runs") {
        ran = false;
        CHECK(violation_in([&] { fill(3, 3); }).blamed() == si::party::caller);
        CHECK_FALSE(ran);
        CHECK(state.level == 3);
    }
    SECTION("a wrong result is the component's, and is reported once") {
        const si::violation found = violation_in([&] { fill(2, 1); });
        CHECK(found.kind() == kind::wrong_state);
        CHECK(found.blamed() == si::party::component);
        CHECK(contract.unbound()[level] == 3);
        CHECK_NOTHROW(fill(1, 1));
    }
    SECTION("so is a change between steps") {
        state.level = 1;
        CHECK_THAT(violation_in([&] { fill(1, 1); }).what(), Catch::Contains("changed outside any step"));
        CHECK_NOTHROW(fill(3, 3));
    }
    SECTION("an exception ends the scope unchecked") {
        const auto failing = [&] {
            const auto step = contract.input_scope<"fill">(next(amount) == 2);
            state.level = 4;
            throw std::runtime_error("disk full");
        };
        CHECK_THROWS_WITH(failing(), "disk full");
        CHECK_NOTHROW(fill(1, 1));
    }
    SECTION("a step within a scope comes after that scope's step") {
        {
            const auto step = contract.input_scope<"fill">(next(amount) == 2);
            state.level = 5;
            const auto inner = contract.output_scope<"warn">();
            state.siren = true;
        }
        CHECK(violation_in([&] { fill(1, 1); }).last_steps() == "input fill, input fill, output warn");
    }
    SECTION("a plain step within a scope gives the result of both") {
        const auto fill_and_warn = [&](short reached) {
            const auto step = contract.input_scope<"fill">(next(amount) == 2);
            state.level = reached;
            state.siren = true;
            contract.output<"warn">();
        };
        if (GENERATE(true, false)) CHECK_NOTHROW(fill_and_warn(5));
        else CHECK(violation_in([&] { fill_and_warn(4); }).blamed() == si::party::component);
    }
    SECTION("a plain step reads the struct as its result") {
        state.level = 1;
        contract.output<"drain">();
        CHECK(violation_in([&] { contract.local<"leak">(); }).kind() == kind::illegal_output);
        state.level = 0;
        CHECK_NOTHROW(contract.local<"leak">());
    }
}

TEST_CASE("a bound contract under the other policies", "[contract][bound]") {
    server_state state{0};
    si::bound_contract<server, server_state, counting> contract(state);
    handled = 0;
    CHECK_FALSE(contract.output_scope<"answer">());
    CHECK(handled == 1);
    state.phase = UINT64_MAX;
    CHECK_FALSE(contract.reset());

    si::bound_contract<server, server_state, off> unchecked(state);
    const auto unused = unchecked.output_scope<"answer">();
    CHECK(unchecked.input<"thank">());
}

TEST_CASE("a timed contract counts whole ticks of its clock, and loses no fraction", "[contract][clocks]") {
    std::chrono::microseconds now = 700us;
    si::timed_contract<server, std::chrono::milliseconds, test_clock> contract(test_clock{&now});
    CHECK_FALSE(contract.time_left());
    now += 24h;
    contract.input<"ask">();
    for (int i = 0; i < 9; ++i) {
        now += 600us;
        contract.check_time();
    }
    CHECK(contract.time_left() == 0ms);

    SECTION("in time") { CHECK(contract.output<"answer">()); }
    SECTION("a clock that is set back stands still") {
        now -= 1h;
        CHECK(contract.output<"answer">());
    }
    SECTION("too late, which is reported once") {
        now += 3ms;
        CHECK(contract.time_left() == -3ms);
        const si::violation found = violation_in([&] { contract.output<"answer">(); });
        CHECK(found.kind() == kind::missed_deadline);
        CHECK(found.blamed() == si::party::component);
        CHECK(contract.untimed()[phase] == 1);
        CHECK(contract.output<"answer">());
    }
}

TEST_CASE("bound and timed combine", "[contract][bound][clocks]") {
    using timed = si::timed_contract<server, std::chrono::milliseconds, test_clock, counting>;
    std::chrono::microseconds now = 0us;
    server_state state{0};
    si::bound<timed, server_state> contract(state, timed(test_clock{&now}));
    handled = 0;
    state.phase = 1;
    contract.input<"ask">();
    now += 2ms;
    {
        const auto step = contract.output_scope<"answer">();
        now += 4ms;
        state.phase = 2;
        CHECK(handled == 0);
    }
    CHECK(handled == 1);
    CHECK(contract.unbound().untimed()[phase] == 2);
}

TEST_CASE("the time within an input's scope is the component's", "[contract][bound][clocks]") {
    using timed = si::timed_contract<server, std::chrono::milliseconds, test_clock>;
    std::chrono::microseconds now = 0us;
    server_state state{0};
    si::bound<timed, server_state> contract(state, timed(test_clock{&now}));
    now += 1h;
    const auto ask = [&](std::chrono::microseconds taking, bool fails = false) {
        const auto step = contract.input_scope<"ask">();
        state.phase = 1;
        now += taking;
        if (fails) throw std::runtime_error("interrupted");
    };
    const auto answer = [&] {
        const auto step = contract.output_scope<"answer">();
        state.phase = 2;
    };
    SECTION("a slow handler misses the deadline") {
        ask(6ms);
        CHECK(violation_in(answer).kind() == kind::missed_deadline);
    }
    SECTION("a caller who came in time is not blamed") {
        ask(3ms);
        answer();
        CHECK_NOTHROW([&] {
            const auto step = contract.input_scope<"thank">();
            now += 1s;
            state.phase = 0;
        }());
    }
    SECTION("an interrupted input may have set its clock") {
        CHECK_THROWS_WITH(ask(3ms, true), "interrupted");
        CHECK_NOTHROW(answer());
    }
}

TEST_CASE("a locked contract loses no step of several threads", "[contract][threads]") {
    si::locked_contract<counter> contract;
    std::array<std::thread, 4> threads;
    for (std::thread& each : threads)
        each = std::thread([&] {
            for (int i = 0; i < 10'000; ++i) contract.input<"add">();
        });
    for (std::thread& each : threads) each.join();
    CHECK_THROWS_AS(contract.input<"add">(), si::violation);
    CHECK(contract.with([](auto& inner) { return inner[total]; }) == 40'000);
}
