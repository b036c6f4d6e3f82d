// A program with contracts that has no BuDDy, no exceptions and no RTTI, and counts its allocations.

#include "count_allocations.hpp"
#include "modules.hpp"

#include <sociable/bound_contract.hpp>
#include <sociable/locked_contract.hpp>
#include <sociable/timed_contract.hpp>

#include <cstdio>
#include <string_view>

using namespace specimens;

namespace {

struct door_state {
    BOOST_HANA_DEFINE_STRUCT(door_state, (position, at));
};

bool take_every_kind_of_step() {
    si::contract<tank> plain;
    si::contract<die> unsure;
    si::contract<server> waiting;
    si::locked_contract<door> shared;
    si::timed_contract<server, std::chrono::hours> timed;
    door_state state{position::closed};
    si::bound_contract<door, door_state> watching(state);
    {
        const auto step = watching.input_scope<"open">();
        state.at = position::opening;
    }
    return plain.input<"fill">(next(amount) == 2) && plain.input("cmd_with_a_name_too_long_for_a_small_string") &&
           plain.idle() && unsure.local<"roll">() && unsure.output<"even">() && waiting.input<"ask">() &&
           waiting.wait(4) && shared.input<"open">() && timed.input<"ask">();
}

int handled = 0;
void count(const si::violation& /*found*/) { ++handled; }

} // namespace

int main(int argc, char** argv) {
    const std::string_view policy = argc > 1 ? argv[1] : "";
    if (policy == "throws") si::contract<door>().input<"close">();
    if (policy == "aborts") si::contract<door, si::on_violation::aborts>().input<"close">();

    const std::size_t before = allocations();
    const bool allowed = take_every_kind_of_step();
    const std::size_t by_steps = allocations() - before;
    // A violation does allocate, which shows that the counter counts.
    const bool refused = !si::contract<door, si::on_violation::calls<count>>().input<"close">();
    std::printf("allocations by legal steps: %zu\n", by_steps);
    return allowed && by_steps == 0 && refused && handled == 1 && allocations() > before ? 0 : 1;
}
