// expect: the range is empty; give the lower bound first
// expect: level
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 3, 0>;
constexpr auto tank = si::module<"Tank">(si::locals(x), si::output<"fill">(si::next(x) == 1));
