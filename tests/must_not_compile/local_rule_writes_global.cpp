// expect: a local rule writes a global; list the variable in locals(...)
// expect: shared
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto g = si::boolean<"shared">;
constexpr auto tank = si::module<"Tank">(si::local<"fill">(si::next(g)));
