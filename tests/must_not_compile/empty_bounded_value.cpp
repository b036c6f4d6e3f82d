// expect: the range is empty; give the lower bound first
#include <sociable/ports.hpp>

namespace si = sociable;

constexpr si::bounded<3, 1> level = 2;
