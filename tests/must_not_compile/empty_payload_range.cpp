// expect: the range is empty; give the lower bound first
#include <sociable/ports.hpp>

namespace si = sociable;

using level = si::bounded<3, 1>;

constexpr auto channel = si::connect(si::out_port<"gauge", level>, si::in_port<"display", level>);
