// expect: a clock can only be compared with a constant or set to one
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 0, 3>;
constexpr auto c = si::clock<"c">;
constexpr auto tank = si::module<"Tank">(si::locals(x, c), si::output<"fill">(c < x));
