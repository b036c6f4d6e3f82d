// expect: && || ! need Booleans; compare first
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 0, 3>;
constexpr auto tank = si::module<"Tank">(si::locals(x), si::output<"fill">(x&& x < 2));
