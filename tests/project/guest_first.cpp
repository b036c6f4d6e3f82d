#include "host_habits.hpp"

#include <every_header.hpp>

#include <bdd.h>

#if !defined(min) || !defined(max) || !defined(interface)
#error "the user's macros must survive our headers"
#endif

int own_bdd_size() {
    if (bdd_isrunning() == 0) bdd_init(10'000, 1'000);
    const int first = bdd_extvarnum(2);
    return bdd_nodecount(bdd_ithvar(first) & bdd_ithvar(first + 1));
}

TEST_CASE("our headers may come before <bdd.h>") {
    const auto on = sociable::make_boolean("on");
    const sociable::model lamp = sociable::module("Lamp", sociable::locals(on), sociable::input("press", next(on)));
    CHECK(lamp.inputs() == vector<string>{"press"});
}
