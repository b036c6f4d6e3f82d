// expect: available_when reads next(...); it speaks of one state only

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto reading = si::method<"read">(si::available_when(si::next(si::boolean<"open">)));
