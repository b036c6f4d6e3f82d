// expect: Interface has no local or external Method; check the spelling
// expect: "clsoe"

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto file = si::stateless_interface<"File">(si::method<"close">());

void close_file() { const si::call_guard<file, "clsoe"> guard; }
