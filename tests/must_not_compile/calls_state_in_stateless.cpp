// expect: a stateless method has only calls and never_reaches; use stateful_interface for more

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto file = si::stateless_interface<"File">(si::method<"read">(si::available_when(si::boolean<"open">)));
