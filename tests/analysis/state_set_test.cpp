#include <reference/random_models.hpp>

#include <sociable/count.hpp>

#include <catch2/catch.hpp>

namespace si = sociable;

namespace {

enum class gear { park, drive, reverse };

constexpr auto speed = si::integer<"speed", -3, 90>;
constexpr auto lever = si::enumeration<"lever", gear>;
constexpr auto belted = si::boolean<"belted">;

si::system car() { return si::module<"Car">(si::locals(lever), si::initial(speed == 0 && !belted)); }
std::string text(const si::condition& holds) { return fmt::format("{}", si::states(car(), holds)); }

} // namespace

TEST_CASE("sets obey the laws of Boolean algebra, and count what they list") {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        reference::random_models random(seed);
        const std::vector<si::model> leaves = random.modules(2);
        const si::system whole = si::compose(leaves);
        if (!si::composable(whole)) continue;
        const si::condition p = random.condition(leaves);
        const si::condition q = random.condition(leaves);
        INFO(p << " and " << q);
        const si::state_set a = si::states(whole, p);
        const si::state_set b = si::states(whole, q);
        REQUIRE((a & b) == si::states(whole, p && q));
        REQUIRE(~(a | b) == (~a & ~b));
        REQUIRE((a ^ b) == ((a - b) | (b - a)));
        REQUIRE(a.is_subset_of(b) == (a - b).empty());
        REQUIRE(si::count(a) + si::count(~a) == reference::state_count(leaves));
        REQUIRE(si::count(a) == std::distance(a.begin(), a.end()));
        for (const si::state& each : a) REQUIRE((each[p] && b.contains(each) == each[q]));
    }
}

TEST_CASE("a set prints as a short condition in the user's names") {
    CHECK(text(true) == "true");
    CHECK(text(speed > 90) == "false");
    CHECK(text(speed * 2 == -4) == "speed == -2");
    CHECK(text(speed > 49) == "speed >= 50");
    CHECK(text(lever == gear::park || lever == gear::reverse) == "Car.lever != drive");
    CHECK(text((belted && speed == 0) || (belted && speed != 0)) == "belted");
    CHECK(to_string(si::states(car(), belted && speed == 7), si::states(car(), belted)) == "speed == 7");
}

TEST_CASE("a state gives its values in their C++ types") {
    const si::state only = *si::states(car(), speed == -3 && lever == gear::reverse && !belted).begin();
    CHECK((only[speed] == -3 && only[lever] == gear::reverse && !only[belted] && only[speed * speed] == 9));
    CHECK_THROWS_AS(only[1 / (speed + 3)], si::usage_error);
}

TEST_CASE("sets over unrelated variables do not mix") {
    const si::system other = si::module<"Other">(si::initial(si::boolean<"elsewhere">));
    CHECK_THROWS_AS(si::valid_states(car()) & si::valid_states(other), si::usage_error);
}
