// expect: a guard reads next(...); move that after >>=
// expect: Tank
// expect: fill
// expect: level
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 0, 3>;
constexpr auto tank = si::module<"Tank">(si::locals(x), si::output<"fill">(si::next(x) == 1 >>= x == 0));
