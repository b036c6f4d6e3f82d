// expect: output Action writes Variable, which OtherModule remembers
// expect: Tank
// expect: fill
// expect: shared
// expect: Gauge
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto g = si::boolean<"shared">;
constexpr auto tank = si::module<"Tank">(si::output<"fill">(si::next(g)));
constexpr auto gauge = si::module<"Gauge">(si::output<"show">(g));
static_assert(si::require_composable(tank, gauge));
