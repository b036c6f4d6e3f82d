#include "modules.hpp"
#include "violations.hpp"

#include <catch2/catch.hpp>

using namespace specimens;
using Catch::Matchers::Contains;
using kind = si::violation_kind;

namespace {

constexpr bool checked_at_compile_time() {
    si::contract<door> plain;
    plain.input<"open">();
    plain.output("opened");
    si::contract<die> unsure;
    unsure.local<"roll">();
    unsure.output<"even">();
    si::contract<server> waiting;
    waiting.input<"ask">();
    waiting.wait(3);
    return plain[at] == position::open && !plain.accepts<"open">() && unsure.may_have(face == 4) &&
           !unsure.may_have(face == 3) && waiting.time_left() == 2;
}
static_assert(checked_at_compile_time());

using unchecked = si::contract<door, si::on_violation::off>;
static_assert(std::is_empty_v<unchecked> && unchecked().input<"close">() && unchecked().output("nonsense"));

constexpr auto x = si::integer<"x", 0, 4'000'000'000'000'000'000>;
constexpr auto y = si::integer<"y", 0, 1'000'000>;
constexpr auto wide = si::module<"Wide">(
    si::locals(x, y), si::initial(x == 3'999'999'999'999'999'999 && y == 0), si::input<"up">(next(x) == x + 1),
    si::local<"pick">(next(y) > 10 && next(y) < 900'000), si::local<"thin">(next(y) % 7 == 0),
    si::output<"small">(y <= 10), si::output<"big">(y > 500'000));

constexpr auto gap =
    si::module<"Gap">(si::locals(timer, age), si::initial(timer == 0), si::output_invariant(timer != 1'000'000'000'000),
                      si::input_invariant(age <= 2'000'000'000'000));

// Neither invariant is in normal form.
constexpr auto careless = si::module<"Careless">(
    si::locals(low, high), si::initial(low == 0 && high == 0), si::input_invariant(low == 0),
    si::output_invariant(high == 0), si::output<"slip">(next(low) == 1), si::input<"push">(next(high) == 1));

constexpr auto empty = si::module<"Empty">(si::input<"*">(), si::output<"beep">());

template <std::size_t I>
constexpr auto flag = si::boolean<si::detail::to_fixed<2>(std::string_view("0123456789").substr(I / 10, 1),
                                                          std::string_view("0123456789").substr(I % 10, 1))>;
constexpr auto many = []<std::size_t... I>(std::index_sequence<I...>) {
    return si::module<"Many">(si::locals(flag<I>...), si::initial(!flag<69>),
                              si::input<"set">(!flag<69> >>= next(flag<69>)));
}(std::make_index_sequence<70>());

} // namespace

TEST_CASE("a violation tells who did what, where, and what was allowed", "[contract]") {
    si::contract<door> contract;
    contract.input<"open">();
    contract.output<"opened">();
    const int line = __LINE__ + 1;
    const si::violation found = violation_in([&] { contract.input<"open">(); });
    CHECK(found.kind() == kind::refused_input);
    CHECK(found.blamed() == si::party::caller);
    CHECK(found.module_name() == "Door");
    CHECK(found.action() == "open");
    CHECK(found.where() == si::location{__FILE__, line});
    CHECK(found.rule().line == line_of_open);
    CHECK_THAT(found.rule().file, Contains("modules.hpp"));
    CHECK(found.message() == "Door: input 'open' is refused; the caller is to blame\n"
                             "  state: at = open\n"
                             "  rule open at " +
                                 to_string(found.rule()) +
                                 ":\n"
                                 "    at == closed >>= next(at) == opening\n"
                                 "  allowed: input close\n"
                                 "  last steps: input open, output opened");

    CHECK(contract[at] == position::open);
    const si::violation second = violation_in([&] { contract.output<"opened">(); });
    CHECK(second.kind() == kind::illegal_output);
    CHECK(second.blamed() == si::party::component);
    CHECK(second.last_steps() == found.last_steps());
    CHECK(contract.input<"close">());
}

TEST_CASE("only the last steps are kept, and a reset forgets them", "[contract]") {
    si::contract<tank> contract;
    for (int i = 0; i < 20; ++i) contract.input<"cmd_x">();
    contract.idle();
    contract.local<"leak">();
    const std::string steps = violation_in([&] { contract.output<"warn">(); }).last_steps();
    CHECK_THAT(steps, Catch::StartsWith("..., input cmd_*") && Catch::EndsWith("input cmd_*, idle, local leak"));
    contract.reset();
    CHECK(violation_in([&] { contract.output<"warn">(); }).last_steps().empty());
    CHECK(fmt::format("{}", contract) == "level = 0, siren = false");
}

TEST_CASE("values come with a step", "[contract]") {
    si::contract<tank> contract;
    contract.input<"fill">(next(amount) == 3);
    CHECK(contract[level] == 3);
    CHECK_FALSE(contract[amount]);
    CHECK(contract.accepts<"fill">(2 == next(amount)));
    CHECK_FALSE(contract.accepts<"fill">(next(amount) == 3));
    CHECK_FALSE(contract.accepts<"fill">(next(amount) == 1 && next(amount) == 2));
    CHECK_FALSE(contract.may_output<"drain">(next(amount) == 1 && next(siren)));

    const auto judged = [&](auto step) {
        const si::violation found = violation_in(step);
        return std::pair(found.kind(), found.blamed());
    };
    using si::party;
    CHECK(judged([&] { contract.input<"fill">(next(amount) == 4); }) == std::pair(kind::outside_domain, party::caller));
    CHECK(judged([&] { contract.input<"fill">(next(amount) == SIZE_MAX); }) ==
          std::pair(kind::outside_domain, party::caller));
    CHECK(judged([&] { contract.output<"drain">(next(amount) == INT64_MIN); }) ==
          std::pair(kind::outside_domain, party::component));
    CHECK(judged([&] { contract.input<"cmd_x">(next(level) == 1); }) == std::pair(kind::wrong_state, party::component));
    CHECK(judged([&] { contract.input<"cmd_x">(level == 1); }) == std::pair(kind::wrong_state, party::component));
    CHECK(judged([&] { contract.input<"cmd_x">(siren); }) == std::pair(kind::wrong_state, party::caller));
    CHECK(judged([&] { contract.idle(next(siren)); }) == std::pair(kind::refused_input, party::caller));
    CHECK_THAT(violation_in([&] { contract.input<"fill">(next(amount) == 0 && !siren); }).what(),
               Contains("given: next(amount) == 0 && siren == false") && Contains("assume next(amount) > 0"));
    CHECK(judged([] { si::contract<door>().input<"open">(next(at) == position{3}); }).first == kind::outside_domain);
}

TEST_CASE("the longest wildcard answers, for names known at compile time and at run time", "[contract]") {
    si::contract<tank> contract;
    contract.input<"cmd_reset_hard">();
    CHECK(contract[level] == -2);
    CHECK(violation_in([&] { contract.input<"cmd_other">(); }).action() == "cmd_other");
    contract.input(std::string("cmd_reset_soft"));
    CHECK(contract[level] == 0);
    CHECK(contract.has_input("cmd_"));
    CHECK_FALSE(contract.has_input("cmd"));
    CHECK(violation_in([&] { contract.input("cmd"); }).kind() == kind::unknown_action);
    CHECK(violation_in([&] { contract.output("fill"); }).blamed() == si::party::component);
    CHECK(violation_in([&] { contract.input("drain"); }).kind() == kind::refused_input);
}

TEST_CASE("each invariant has its keeper, whichever step breaks it", "[contract]") {
    si::contract<scales> contract;
    const si::violation heavy = violation_in([&] { contract.idle(next(load) == 2); });
    CHECK(heavy.kind() == kind::broken_invariant);
    CHECK(heavy.blamed() == si::party::caller);
    CHECK_THAT(heavy.what(), Contains("input invariant: load <= low + 1"));
    CHECK(violation_in([&] { contract.output<"ping">(load == 2); }).blamed() == si::party::caller);
    contract.output<"grow">();
    CHECK(violation_in([&] { contract.output<"grow">(); }).blamed() == si::party::component);

    CHECK(violation_in([] { si::contract<careless>().output<"slip">(); }).blamed() == si::party::caller);
    CHECK(violation_in([] { si::contract<careless>().input<"push">(); }).blamed() == si::party::component);
}

TEST_CASE("a contract starts in the initial states that fit the values", "[contract]") {
    CHECK_FALSE(si::contract<die>()[face]);
    CHECK(si::contract<die>(face == 1)[face] == 1);
    CHECK(violation_in([] { (void)si::contract<die>(face == 2); }).kind() == kind::no_initial_state);
}

TEST_CASE("wide ranges are tracked as intervals, and widened only where that fails", "[contract]") {
    si::contract<wide> contract;
    contract.input<"up">();
    CHECK_FALSE(contract.accepts<"up">());
    contract.local<"pick">();
    CHECK(contract.exact());
    CHECK_FALSE(contract.may_output<"small">());
    contract.output<"big">();
    CHECK(to_string(contract) == "x = 4000000000000000000, y = 500001..899999");

    contract.local<"thin">();
    CHECK_FALSE(contract.exact());
    for (int value = 0; value <= 1'000'000; value += 7 * 997) REQUIRE(contract.may_have(y == value));
    contract.output<"small">(y == 7);
    CHECK(contract.exact());
}

TEST_CASE("modules with no variables, and with more than a mask holds", "[contract]") {
    si::contract<empty> none;
    CHECK((none.input<"anything">() && none.output<"beep">() && none.wait(5)));
    si::contract<many> lots;
    CHECK(lots.input<"set">());
    CHECK_FALSE(lots.accepts<"set">());
}

TEST_CASE("a missed deadline is blamed on whoever had to move", "[contract][clocks]") {
    si::contract<server> contract;
    CHECK_FALSE(contract.time_left());
    contract.wait(INT64_MAX);
    contract.wait(INT64_MAX);
    contract.input<"ask">();
    contract.wait(1);
    CHECK_FALSE(contract.may_output<"answer">());
    contract.wait(1);
    const si::violation late = violation_in([&] { contract.wait(10); });
    CHECK(late.kind() == kind::missed_deadline);
    CHECK(late.blamed() == si::party::component);
    CHECK(late.allowed() == "output answer");
    CHECK_THAT(late.what(), Contains("a wait of 10 misses a deadline by 7") && Contains("input ask, wait 2") &&
                                Contains("output invariant: implies(phase == 1, timer <= 5)") &&
                                Contains("rule answer"));
    CHECK(contract[timer] == 2);

    contract.output<"answer">();
    CHECK(contract.time_left() == 2);
    CHECK(violation_in([&] { contract.wait(3); }).blamed() == si::party::caller);
    CHECK(violation_in([&] { contract.wait(-1); }).kind() == kind::negative_wait);
}

TEST_CASE("a wait of any length finds a single forbidden instant", "[contract][clocks]") {
    si::contract<gap> contract; // One clock has any of 2 * 10^12 values.
    CHECK(contract.time_left() == 999'999'999'999);
    CHECK(violation_in([&] { contract.wait(1'500'000'000'000); }).blamed() == si::party::component);
    CHECK(contract.wait(999'999'999'999));
}

TEST_CASE("a handler may have state, and the step then returns false", "[contract]") {
    std::vector<std::string> log;
    const auto note = [&](const si::violation& found) { log.push_back(found.action()); };
    si::contract<door, decltype(note)> contract(note);
    CHECK_FALSE(contract.input<"close">());
    CHECK(contract.input<"open">());
    CHECK(log == std::vector<std::string>{"close"});
}
