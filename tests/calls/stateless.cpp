#include <sociable/call_dsl.hpp>
#include <sociable/catch2/verdicts.hpp>

#include <random>
#include <set>
#include <string>
#include <vector>

namespace si = sociable;
using Catch::Contains;
using names = std::vector<std::string>;

namespace {

// The running example of the paper's introduction.
constexpr int line_of_a = __LINE__ + 1;
constexpr auto init = si::method<"a_init">(si::calls<"b">());
constexpr auto a = si::stateless_interface<"A">(init, si::method<"a_update">(si::calls<"a_init">()),
                                                si::external<"b">(si::never_reaches<"a_init">()));
constexpr auto quiet_b = si::stateless_interface<"B">(si::method<"b">());
constexpr auto calling_b =
    si::stateless_interface<"B">(si::method<"b">(si::calls<"a_init">()), si::external<"a_init">());
constexpr auto open_b = si::stateless_interface<"B">(si::method<"b">(si::calls<"c">()), si::external<"c">());
constexpr auto quiet_c = si::stateless_interface<"C">(si::method<"c">());
constexpr auto calling_c =
    si::stateless_interface<"C">(si::method<"c">(si::calls<"a_update">()), si::external<"a_update">());

static_assert(si::well_formed(a));
static_assert(si::compatible(a, quiet_b));
static_assert(!si::compatible(a, calling_b));
static_assert(!si::compatible(quiet_b, open_b));
static_assert(si::require_compatible(a, open_b, quiet_c));
static_assert(si::compatible(si::compose(a, quiet_c), open_b));
static_assert(si::compatible(a, calling_c) && !si::compatible(si::compose(a, open_b), calling_c));
static_assert(si::must_not_reach(si::compose(a, open_b), "c", "a_init"));
static_assert(si::must_not_reach(si::compose(a, open_b), "c", "a_update"));
static_assert(!si::must_not_reach(a, "a_update", "a_init"));
static_assert(si::reaches(a, "a_update", "b") && !si::reaches(a, "a_init", "a_init"));

std::string name_of(std::size_t method) { return 'm' + std::to_string(method); }

void close_transitively(std::vector<std::vector<bool>>& reaches) {
    for (std::size_t via = 0; via < reaches.size(); ++via)
        for (std::vector<bool>& row : reaches)
            for (std::size_t to = 0; row[via] && to < row.size(); ++to) row[to] = row[to] || reaches[via][to];
}

/// One interface for each method, or for each few; and the same as a plain matrix.
struct random_graph {
    std::vector<si::call_graph> parts;
    std::vector<std::vector<bool>> reaches;
    bool consistent = true;

    random_graph(std::mt19937& random, std::size_t size) : reaches(size, std::vector<bool>(size)) {
        std::vector<std::pair<std::size_t, std::size_t>> bans;
        for (std::size_t first = 0; first < size; first += 2) {
            std::vector<si::any_method> methods;
            std::set<std::size_t> externals;
            for (const std::size_t method : {first, first + 1}) {
                names callees;
                // Calls mostly go one way, or hardly any large graph would be consistent.
                for (std::size_t left = random() % 3; left > 0; --left) {
                    const bool sibling = random() % size == 0;
                    const std::size_t callee = sibling ? method ^ 1U : random() % size;
                    if (!sibling && callee / 2 >= method / 2 && random() % size > 2) continue;
                    callees.push_back(name_of(callee));
                    reaches[method][callee] = true;
                    if (callee / 2 != method / 2) externals.insert(callee);
                }
                bans.emplace_back(method, first + (random() % 2));
                methods.push_back(
                    si::method(name_of(method), si::calls(callees), si::never_reaches(name_of(bans.back().second))));
            }
            for (const std::size_t each : externals) methods.push_back(si::external(name_of(each)));
            parts.push_back(si::stateless_interface("I" + std::to_string(first), methods));
        }
        close_transitively(reaches);
        for (const auto& [method, target] : bans) consistent = consistent && !reaches[method][target];
    }
};

} // namespace

TEST_CASE("a composition keeps what is still external, and derives what that must not reach") {
    const si::call_graph both = si::compose(a, open_b);
    CHECK(both.local_methods() == names{"a_init", "a_update", "b"});
    CHECK(both.external_methods() == names{"c"});
    CHECK(both.forbidden_to("c") == names{"a_init", "a_update"});
    CHECK(fmt::format("{}", both) == "method a_init; calls b\nmethod a_update; calls a_init\n"
                                     "method b; calls c; never reaches a_init\nexternal c");
    CHECK(both == si::compose(si::stateless_interface("B", si::method("b", si::calls("c")), si::external("c")), a));
    CHECK(both != si::compose(a, quiet_b));
    CHECK_THROWS_WITH(both.forbidden_to("a_int"), "there is no method 'a_int'; did you mean 'a_init'?");
}

TEST_CASE("a broken ban shows its chain of calls, with lines") {
    CHECK_THAT(si::compatible(a, quiet_b), si::holds());
    constexpr auto self = si::stateless_interface<"S">(si::method<"f">(si::never_reaches<"f">(), si::calls<"f">()));
    CHECK_THAT(si::well_formed(self).explanation(), Contains("'f' never reaches 'f'") && Contains("\n  f calls f ("));
    CHECK_THAT(si::compatible(a, open_b, calling_c).explanation(),
               Contains("interface 'A' assumes that 'b' never reaches 'a_init'") && Contains("\n  b calls c (") &&
                   Contains("\n  c calls a_update (") &&
                   Contains(fmt::format("\n  a_update calls a_init ({}:{})", __FILE__, line_of_a + 1)));
}

TEST_CASE("each fault of declaration is named") {
    const auto reason = [](const auto&... methods) {
        const si::verdict answer = si::well_formed(si::stateless_interface("A", methods...));
        return answer ? "" : answer.explanation();
    };
    CHECK_THAT(reason(si::method("open"), si::method("f", si::calls("opem"))),
               Contains("'f' calls 'opem'") && Contains("did you mean 'open'?"));
    CHECK_THAT(reason(si::method("f"), si::external("f")), Contains("declares 'f' twice"));
    CHECK_THAT(reason(si::method("f", si::never_reaches("e")), si::external("e")), Contains("no local method"));
    CHECK_THAT(reason(si::method("")), Contains("empty name"));
    CHECK_THAT(si::compatible(quiet_b, open_b).explanation(), Contains("both define 'b'"));
    CHECK_THROWS_WITH(reason(si::method("f", si::available_when(si::boolean<"on">))),
                      Contains("use stateful_interface"));
}

TEST_CASE("consistency agrees with the transitive closure, in every order and bracketing") {
    std::mt19937 random(7);
    std::set<std::pair<bool, bool>> seen;
    for (int round = 0; round < 200; ++round) {
        const std::size_t size = round % 10 == 0 ? 200 : 8;
        const random_graph made(random, size);
        const si::call_graph whole = si::compose(made.parts);
        REQUIRE(static_cast<bool>(si::well_formed(whole)) == made.consistent);
        seen.emplace(size > 64, made.consistent);
        const std::size_t from = random() % size;
        for (std::size_t to = 0; to < 8; ++to)
            REQUIRE(si::reaches(whole, name_of(from), name_of(to)) == made.reaches[from][to]);
        const std::vector<si::call_graph> rest(made.parts.rbegin(), made.parts.rend() - 1);
        REQUIRE(si::compose(si::compose(rest), made.parts[0]) == whole);
        REQUIRE(static_cast<bool>(si::compatible(si::compose(rest), made.parts[0])) == made.consistent);
    }
    CHECK(seen.size() == 4);
}

TEST_CASE("a long chain of calls needs no deep stack") {
    constexpr std::size_t length = 30000;
    std::vector<si::any_method> methods{
        si::method(name_of(0), si::calls(name_of(1)), si::never_reaches(name_of(length)))};
    for (std::size_t i = 1; i < length; ++i) methods.push_back(si::method(name_of(i), si::calls(name_of(i + 1))));
    CHECK_FALSE(si::well_formed(si::stateless_interface("Chain", methods, si::method(name_of(length)))));
}
