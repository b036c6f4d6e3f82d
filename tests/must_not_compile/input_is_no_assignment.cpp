// expect: an input's local part is no assignment; write next(x) == e
// expect: fill
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto x = si::integer<"level", 0, 3>;
constexpr auto tank = si::module<"Tank">(si::locals(x), si::input<"fill">(si::next(x) > x));
