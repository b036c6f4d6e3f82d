// expect: one waits and the other assumes
// expect: "orders"
// expect: "bills"

#include <sociable/ports.hpp>

namespace si = sociable;

constexpr auto channel = si::connect(si::out_port<"orders", bool>, si::in_port<"bills", bool, si::delivery::assumed>);
