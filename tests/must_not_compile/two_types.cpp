// expect: one variable has two types; declare it once
// expect: level
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 0, 3>;
constexpr auto tank = si::module<"Tank">(si::output<"fill">(x == 0 && si::boolean<"level">));
