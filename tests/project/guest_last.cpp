#include "host_habits.hpp"

#include <bdd.h>

#include <every_header.hpp>

namespace si = sociable;
using si::next;

TEST_CASE("our headers may come after <bdd.h>, and both sides may use BuDDy") {
    constexpr auto level = si::integer<"level", 0, 2>;
    constexpr auto tank =
        si::module<"Tank">(si::locals(level), si::initial(level == 0), si::input<"pour">(next(level) == level + 1));
    CHECK(own_bdd_size() == 2);
    CHECK(si::count(si::reachable(tank)) == 3);
    CHECK(fmt::format("{}", vector{si::initial_states(tank)}) == "[Tank.level == 0]");
    CHECK(fmt::format("{}", si::compatible(tank)) == si::compatible(tank).explanation());
    CHECK(own_bdd_size() == 2);
    CHECK_THAT(si::compose(tank, si::module<"Tap">(si::output<"pour">())), !si::is_compatible());
}
