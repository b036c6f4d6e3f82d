// expect: an input is declared twice; put all its cases into one rule
// expect: fill
#include <sociable/dsl.hpp>

namespace si = sociable;

constexpr auto tank = si::module<"Tank">(si::input<"fill">(), si::input<"fill">());
