// expect: neither declared here nor an external port of a subprocess
// expect: "cook.in"

#include <sociable/tilco_monitor.hpp>

namespace si = sociable;
using namespace si::tilco;

constexpr auto in = si::in_port<"in", bool>;
constexpr auto out = si::out_port<"out", bool>;
constexpr auto cook = process<"cook">(internal(in));
constexpr auto inn = process<"Inn">(internal(out), cook, connect(out, cook[in]));
