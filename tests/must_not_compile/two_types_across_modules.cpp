// expect: one global has two types
// expect: shared
// expect: Gauge
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto g = si::boolean<"shared">;
constexpr auto tank = si::module<"Tank">(si::initial(g));
constexpr auto gauge = si::module<"Gauge">(si::initial(si::integer<"shared", 0, 1> == 0));
static_assert(si::require_composable(tank, gauge));
