// expect: Method calls Other, which Interface does not declare; add external<Other>()
// expect: "flsh"

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto file = si::stateful_interface<"File">(si::method<"flush">(), si::method<"close">(si::calls<"flsh">()));
