// expect: a channel leads From an output port To an input port
// expect: "orders"
// expect: "bills"

#include <sociable/ports.hpp>

namespace si = sociable;

constexpr auto channel = si::connect(si::in_port<"orders", bool>, si::out_port<"bills", bool>);
