#include <reference/explicit_logic.hpp>
#include <reference/random_models.hpp>

#include <catch2/catch.hpp>

namespace si = sociable;
using reference::explicit_system;

TEST_CASE("refinement agrees with the explicit reference, and its runs replay") {
    int holding = 0;
    int with_steps = 0;
    for (std::uint64_t seed = 0; seed < 900; ++seed) {
        reference::random_models random(seed);
        std::vector<si::model> impl{random.module("P", seed, random.below(30))};
        std::vector<si::model> spec{random.module(seed % 2 == 0 ? "P" : "S", seed, random.below(30))};
        if (seed % 3 == 0) {
            impl.push_back(random.module("Q", seed + 5000));
            spec.push_back(impl.back());
        }
        if (reference::state_count(impl) > 60 || reference::state_count(spec) > 60 || !reference::composable(impl) ||
            !reference::composable(spec))
            continue;
        INFO("seed " << seed << '\n' << reference::text_of(impl) << reference::text_of(spec));
        const bool closed = seed % 5 == 0;
        const explicit_system expected(impl);
        const explicit_system expected_spec(spec, closed ? std::vector<reference::closing>{{"*", spec.size()}}
                                                         : std::vector<reference::closing>());
        const si::traced_verdict answer =
            si::refines(si::compose(impl), closed ? si::close(si::compose(spec), "*") : si::compose(spec));
        INFO(answer);
        REQUIRE(static_cast<bool>(answer) == refines(expected, expected_spec));
        holding += answer && impl[0] != spec[0] && expected.initial.any() ? 1 : 0;
        const std::optional<si::trace> run = answer.run();
        if (!run) continue;
        const std::vector<std::size_t> visited = expected.replay(*run, expected.edges);
        REQUIRE(!visited.empty());
        REQUIRE(expected.initial[visited[0]]);
        with_steps += run->steps.empty() ? 0 : 1;
    }
    CHECK(holding >= 50);
    CHECK(with_steps >= 20);
}

TEST_CASE("locals of one name need not be equal") {
    const auto n = si::make_integer("n", 0, 3);
    const auto counter = [&](int first, int step, int last) {
        return si::module("Counter", si::locals(n), si::initial(n == first),
                          si::output("tick", si::next(n) == n + step), si::output("ring", n == last));
    };
    CHECK(si::refines(counter(0, 1, 3), counter(3, -1, 0)));
    CHECK(!si::refines(counter(0, 1, 2), counter(3, -1, 0)));
}

TEST_CASE("refinement is reflexive") {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const si::system whole = si::compose(reference::random_models(seed).modules(3));
        INFO("seed " << seed);
        if (si::composable(whole)) REQUIRE(si::refines(whole, whole));
    }
}

TEST_CASE("what is compatible with a specification is compatible with its refinements") {
    int tried = 0;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        reference::random_models random(seed);
        const si::model impl = random.module("P", seed, 1 + random.below(30));
        const si::model spec = random.module("P", seed);
        if (impl == spec || !si::refines(impl, spec)) continue;
        for (std::uint64_t other = 1; other <= 6; ++other) {
            const si::model third = random.module("Q", seed + (other * 1000));
            INFO(impl << spec << third);
            if (!si::compatible(spec, third)) continue;
            REQUIRE(si::compatible(impl, third));
            ++tried;
        }
    }
    CHECK(tried >= 100);
}

TEST_CASE("refinement refuses clocks by name") {
    const auto c = si::make_clock("c");
    const si::model timer = si::module("Timer", si::locals(c), si::output("ring", c == 2));
    REQUIRE_THROWS_AS(si::refines(timer, timer), si::unsupported_error);
    REQUIRE_THROWS_WITH(si::refines(timer, timer), Catch::Contains("clocks") && Catch::Contains("Timer"));
}
