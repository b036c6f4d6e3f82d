// expect: have different payload types
// expect: "orders"
// expect: "bills"

#include <sociable/ports.hpp>

namespace si = sociable;

constexpr auto channel = si::connect(si::out_port<"orders", bool>, si::in_port<"bills", si::bounded<0, 1>>);
