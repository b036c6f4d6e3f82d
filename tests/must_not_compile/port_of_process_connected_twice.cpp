// expect: Port is connected twice
// expect: "cook.in"
// expect: "first.out"
// expect: "second.out"

#include <sociable/tilco_monitor.hpp>

namespace si = sociable;
using namespace si::tilco;

constexpr auto in = si::in_port<"in", bool>;
constexpr auto out = si::out_port<"out", bool>;
constexpr auto first = process<"first">(external(out));
constexpr auto second = instance<"second">(first);
constexpr auto cook = process<"cook">(external(in));
constexpr auto inn = process<"Inn">(first, second, cook, connect(first[out], cook[in]), connect(second[out], cook[in]));
