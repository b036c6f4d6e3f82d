// Each rule of Figures 7 and 9 of Maia and Bigonha: a system that passes by it, and one that fails by it.

#include <sociable/units.hpp>
#include <sociable/units_catch2.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace si = sociable;
using namespace si::units;
using Catch::Contains;

namespace {

enum class colour { red, green };

constexpr auto x = si::integer<"x", 0, 9>;
constexpr auto y = si::integer<"y", 0, 9>;
constexpr auto flag = si::boolean<"flag">;
constexpr auto paint = si::enumeration<"paint", colour>;
constexpr auto a = peer<"a", "A">;
constexpr auto b = peer<"b", "B">;
constexpr auto spare = peer<"spare", "B">;
constexpr auto anyone = peer<"anyone">;

constexpr auto sender = unit<"A">(names(x, b), send(x, b));
constexpr auto receiver = unit<"B">(names(y, a), receive<"x">(y, a));
constexpr auto plain_a = unit<"A">(names(b));
constexpr auto plain_b = unit<"B">(names(a));

/// The units A and B, with one instance of each, statically connected.
constexpr auto wired(auto first, auto second) {
    return si::units::system(first, second, instance<"i", "A">(), instance<"j", "B">(), connection<"i", "j">());
}

constexpr auto unwired(auto... parts) { return si::units::system(parts...); }

bool has(const std::vector<std::string>& rules, const std::string& rule) {
    return std::find(rules.begin(), rules.end(), rule) != rules.end();
}

void passes(const std::string& rule, auto checked) {
    INFO("rule " << rule);
    static_assert(si::well_formed(decltype(checked){}));
    CHECK_THAT(checked, si::units::is_well_formed());
    CHECK(has(si::well_formed(checked).applied_rules(), rule));
}

/// `expected` has `unit: fragment: rule` for each failure; the first fails by `rule`, for the reason `cause`.
void compare(const std::vector<failure>& failures, const std::string& rule, const std::vector<std::string>& expected,
             const std::string& cause) {
    std::vector<std::string> actual;
    actual.reserve(failures.size());
    for (const failure& each : failures) actual.push_back(each.unit + ": " + each.fragment + ": " + each.rule);
    REQUIRE(actual == expected);
    CHECK(has(failures[0].failed_rules, rule));
    CHECK_THAT(failures[0].cause, Contains(cause));
}

void fails(const std::string& rule, auto checked, const std::vector<std::string>& expected, const std::string& cause) {
    static_assert(!si::well_formed(decltype(checked){}));
    compare(si::well_formed(checked).failures(), rule, expected, cause);
}

} // namespace

TEST_CASE("rules 3.1 to 3.3: a specification's units, instances and connections") {
    for (const char* rule : {"3.1", "3.2", "3.3"}) passes(rule, wired(sender, receiver));
    fails("3.1", unwired(plain_a, plain_b, plain_a), {"A: unit A: 3.1"}, "two units");
    fails("3.2", unwired(plain_a, plain_b, instance<"i", "A">(), instance<"i", "B">()), {"B: instance i: 3.2"},
          "two instances");
    fails("3.3", unwired(plain_a, plain_b, instance<"i", "A">(), connection<"i", "k">()),
          {"A: connection of i and k: 3.3"}, "no instance k");
    fails("3.3", unwired(plain_a, plain_b, instance<"i", "A">(), connection<"i", "i">()),
          {"A: connection of i and i: 3.3"}, "itself");
}

TEST_CASE("rules 3.4 to 3.6: a unit's names") {
    constexpr auto declared =
        unwired(unit<"A">(names(initially<9>(x), initially<true>(flag), initially<colour::red>(paint))));
    for (const char* rule : {"3.4", "3.5", "3.6"}) passes(rule, declared);
    fails("3.4", unwired(unit<"A">(names(x, si::boolean<"x">))), {"A: name x: 3.4"}, "twice");
    fails("3.5",
          unwired(unit<"A">(names(initially<10>(x), initially<1>(flag), initially<0>(paint), initially<0>(anyone)))),
          {"A: name x: 3.5", "A: name flag: 3.5", "A: name paint: 3.5", "A: name anyone: 3.5"}, "initial value");
    fails("3.6", unwired(sender, instance<"k", "C">()), {"A: name b: 3.6", "C: instance k: 3.6"}, "no unit B");
}

TEST_CASE("rule 3.7: a static connection has exactly one name at each end") {
    passes("3.7", wired(plain_a, plain_b));
    fails("3.7", wired(plain_a, unit<"B">(names(y))), {"B: connection of i and j: 3.7"}, "no peer of unit A");
    fails("3.7", wired(unit<"A">(names(b, spare)), plain_b), {"A: connection of i and j: 3.7"}, "both b and spare");
    fails("3.7", wired(unit<"A">(names(b), connect<"B">(b)), unit<"B">(names(a, anyone), connect(anyone))),
          {"A: connection of i and j: 3.7"}, "dynamically");
    fails("3.7",
          unwired(plain_a, plain_b, instance<"i", "A">(), instance<"j", "B">(), instance<"k", "B">(),
                  connection<"i", "j">(), connection<"k", "i">()),
          {"A: connection of k and i: 3.7"}, "i.b holds j already");
}

TEST_CASE("rules 4.1 and 4.2: input and output") {
    passes("4.1", wired(sender, unit<"B">(names(y, a), receive_buffered<"x">(y, a))));
    passes("4.2", wired(sender, receiver));
    fails("4.1", wired(plain_a, receiver), {"B: receive y from a.x: 4.1"}, "A never sends x to B");
    fails("4.2", wired(sender, plain_b), {"A: send x to b: 4.2"}, "B never receives x from A");
    fails("4.2", wired(sender, unit<"B">(names(flag, a), receive_buffered<"x">(flag, a))),
          {"A: send x to b: 4.2", "B: receive flag, buffered, from a.x: 4.1"}, "A.x and B.flag have different types");
    fails("4.2", unwired(sender, receiver), {"A: send x to b: 4.2", "B: receive y from a.x: 4.1"}, "no connect");
    fails("4.2", wired(unit<"A">(names(b), send(x, b)), receiver), {"A: send x to b: 4.2"}, "x is not among");
}

TEST_CASE("an exchange needs the very name connected, and each unit that it may hold") {
    constexpr auto listener = unit<"B">(names(y, anyone), sequence(connect(anyone), receive<"x">(y, anyone)));
    fails("4.2", unwired(unit<"A">(names(x, b, spare), sequence(connect(b), send(x, spare))), listener),
          {"A: send x to spare: 4.2"}, "into spare");
    passes("4.2",
           unwired(unit<"A">(names(x, b, spare), sequence(connect(b), create<"B">(spare), send(x, spare))), listener));
    fails("4.1",
          unwired(unit<"A">(names(x, b), sequence(connect(b), send(x, b))), listener, unit<"C">(names(b), connect(b))),
          {"B: receive y from anyone.x: 4.1"}, "C never sends x to B");
    constexpr auto twin = peer<"twin", "A">;
    passes("4.1", unwired(unit<"A">(names(x, y, twin), sequence(connect(twin), send(x, twin), receive<"x">(y, twin)))));
}

TEST_CASE("rules 4.3 to 4.6: a connect has a counterpart") {
    constexpr auto open_a = unit<"A">(names(anyone), connect(anyone));
    constexpr auto open_b = unit<"B">(names(anyone), connect(anyone));
    constexpr auto typed_a = unit<"A">(names(b), connect<"B">(b));
    constexpr auto typed_b = unit<"B">(names(a), connect<"A">(a));
    passes("4.3", unwired(open_a, open_b));
    passes("4.4", unwired(open_a, typed_b));
    passes("4.5", unwired(typed_a, open_b));
    passes("4.6", unwired(typed_a, typed_b));
    passes("4.6", unwired(unit<"A">(names(b), connect<"B", "a">(b)), typed_b));
    CHECK_FALSE(has(si::well_formed(unwired(typed_a, typed_b)).applied_rules(), "4.5"));

    fails("4.3", unwired(open_a, plain_b), {"A: connect anyone: 4.3 and 4.4"}, "no other unit");
    constexpr auto b_wants_c = unit<"B">(names(anyone), connect<"C">(anyone));
    constexpr auto c_wants_b = unit<"C">(names(b), connect<"B">(b));
    fails("4.4", unwired(open_a, b_wants_c, c_wants_b), {"A: connect anyone: 4.3 and 4.4"}, "no other unit");
    fails("4.5", unwired(typed_a, plain_b), {"A: connect b to B: 4.5 and 4.6"}, "B has no connect");
    fails("4.6", unwired(typed_a, b_wants_c, c_wants_b), {"A: connect b to B: 4.5 and 4.6"}, "B has no connect");
    fails("4.6", unwired(unit<"A">(names(b), connect<"B", "other">(b)), typed_b),
          {"A: connect b to B.other: 4.5 and 4.6", "B: connect a to A: 4.5 and 4.6"}, "no connect of other");
}

TEST_CASE("rules 4.7 to 4.9: new, destroy and if") {
    constexpr auto rounds = si::integer<"rounds", 0, 99>;
    constexpr auto busy =
        unwired(unit<"A">(names(x, flag, b),
                          label<"rounds">(if_then(flag && x < rounds, sequence(create<"B">(b), destroy<"B">(b))))),
                plain_b);
    for (const char* rule : {"4.7", "4.8", "4.9"}) passes(rule, busy);
    fails("4.7", unwired(unit<"A">(names(b), create<"A">(b)), plain_b), {"A: create A in b: 4.7"}, "peer of unit A");
    fails("4.8", unwired(unit<"A">(names(x), destroy<"B">(b)), plain_b), {"A: destroy B in b: 4.8"}, "b is not among");
    fails("4.9",
          unwired(unit<"A">(names(x), choice(if_then(x + 1, waiting<"w">()), if_then(flag, waiting<"w">()),
                                             if_then(si::next(x) == 1, waiting<"w">())))),
          {"A: if_then: 4.9", "A: if_then: 4.9", "A: if_then: 4.9"}, "no Boolean");
}

TEST_CASE("rules 4.10 to 4.14: a compound is well-formed when its parts are") {
    constexpr auto wait = waiting<"ready">();
    constexpr auto nested =
        unit<"A">(names(x, b), sequence(wait, parallel(wait, choice(wait, label<"sent">(send(x, b))))));
    for (const char* rule : {"4.10", "4.11", "4.12", "4.13", "4.14"}) passes(rule, wired(nested, receiver));
    for (const char* rule : {"3.1", "3.4", "4.10", "4.11", "4.12", "4.13"})
        fails(rule, wired(nested, plain_b), {"A: send x to b: 4.2"}, "never receives");
    CHECK(si::well_formed(wired(sender, plain_b)).failures()[0].failed_rules ==
          std::vector<std::string>{"3.1", "3.4", "4.2"});
    fails("4.13", unwired(unit<"A">(names(), choice(label<"l">(wait), label<"l">(wait)))), {"A: label l: 4.13"},
          "twice");
}

TEST_CASE("at run time all failures are listed, each with its line") {
    constexpr int line = __LINE__ + 1;
    constexpr auto lonely = unit<"A">(names(x, b), sequence(connect<"B">(b), send(x, b)));
    constexpr auto answer = si::well_formed(unwired(lonely, plain_b));
    constexpr bool plain_answer = answer;
    static_assert(!plain_answer);
    CHECK_FALSE(answer);
    const std::string place = std::string("\n  ") + __FILE__ + ':' + std::to_string(line);
    CHECK(fmt::format("{}", answer) ==
          "the system is not well-formed:" + place +
              ": in unit 'A', 'connect b to B' breaks rules 4.5 and 4.6: B has no connect that would accept A.b" +
              place + ": in unit 'A', 'send x to b' breaks rule 4.2: B never receives x from A");
    CHECK_THAT(answer, !si::holds());
    CHECK_THAT(unwired(lonely, plain_b), !si::units::is_well_formed());
}
