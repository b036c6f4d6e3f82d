// expect: Port is connected twice
// expect: "orders"
// expect: "kitchen"
// expect: "bar"

#include <sociable/ports.hpp>

namespace si = sociable;

constexpr auto orders = si::out_port<"orders", bool>;
const auto modules =
    si::wire_up(si::connect(orders, si::in_port<"kitchen", bool>), si::connect(orders, si::in_port<"bar", bool>));
