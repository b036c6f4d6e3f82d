// A model built at run time meets the same checks as one that the compiler sees.

#include <sociable/dsl.hpp>

#include <catch2/catch.hpp>

#include <functional>

namespace si = sociable;
using si::misuse;
using si::next;

namespace {

void expect(misuse kind, const std::string& words, const std::function<void()>& build) {
    INFO(words);
    try {
        build();
        FAIL("the model was accepted");
    } catch (const si::specification_error& refused) {
        CHECK(refused.kind() == kind);
        CHECK_THAT(refused.message(), Catch::Contains(words));
    }
}

} // namespace

TEST_CASE("each misuse is a typed exception that names its cause") {
    const auto x = si::make_integer("x", 0, 3);
    const auto y = si::make_integer("y", 0, 3);
    const auto g = si::make_boolean("g");
    const auto c = si::make_clock("c");
    const auto with = [&](const auto&... parts) { return si::module("M", si::locals(x, y), parts...); };

    expect(misuse::next_in_guard, "in module 'M', rule 'a': the guard reads the next value of 'x'",
           [&] { with(si::output("a", next(x) == 1 >>= next(y) == 1)); });
    expect(misuse::next_in_condition, "'x'", [&] { with(si::initial(next(x) == 1)); });
    expect(misuse::local_rule_writes_global, "the global 'g'", [&] { with(si::local("a", next(g))); });
    expect(misuse::two_types, "'g' has two types", [&] { with(si::initial(g && si::make_integer("g", 0, 1) == 0)); });
    expect(misuse::not_an_assignment, "assume(...)", [&] { with(si::input("a", next(x) > 1)); });
    expect(misuse::input_assigns_global, "'g'", [&] { with(si::input("a", next(g))); });
    expect(misuse::assigned_twice, "'x'", [&] { with(si::input("a", next(x) == 1 && next(x) == 2)); });
    expect(misuse::next_of_unassigned_local, "'y'", [&] { with(si::input("a", next(x) == next(y))); });
    expect(misuse::repeated_input, "rule 'a'", [&] { with(si::input("a"), si::input("a")); });
    expect(misuse::repeated_assumption, "'a'", [&] { with(si::input("a", si::assume(g), si::assume(!g))); });
    expect(misuse::repeated_local, "'x'", [&] { with(si::locals(x)); });
    expect(misuse::stateless_local, "'x'", [&] { with(si::stateless(x)); });
    expect(misuse::foreign_local, "share a global", [&] { si::module("N", si::initial(with()[x] == 0)); });
    expect(misuse::empty_range, "'z'", [&] { si::make_integer("z", 3, 2); });
    expect(misuse::range_too_wide, "'z'", [&] { si::make_integer("z", 0, INT64_MAX); });
    expect(misuse::constant_outside_domain, "'x'", [&] { with(si::output("a", next(x) == 4)); });
    expect(misuse::constant_outside_domain, "'x'", [&] { with(si::input("a", next(x) == -1)); });
    expect(misuse::arithmetic_too_wide, "64 bits", [&] { with(si::initial(x * INT64_MAX > 0)); });
    expect(misuse::bad_name, "'*'", [&] { with(si::output("a*")); });
    expect(misuse::global_clock, "'c'", [&] { with(si::initial(c == 0)); });
    expect(misuse::nothing_to_rename, "'b'",
           [&] { si::instance("N", with(si::input("a")), si::rename_action("b", "c")); });
}

TEST_CASE("an exception names the rule's line") {
    const auto g = si::make_boolean("g");
    const si::part rule = si::local("a", next(g));
    CHECK_THROWS_WITH(si::module("M", rule), Catch::Contains("misuse_test.cpp:" + std::to_string(__LINE__ - 1)));
}
