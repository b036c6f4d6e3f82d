// expect: Method must never reach Other, but a chain of calls leads there
// expect: "notify"
// expect: "start"

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto engine = si::stateless_interface<"Engine">(si::method<"start">(si::calls<"notify">()),
                                                          si::external<"notify">(si::never_reaches<"start">()));
constexpr auto panel =
    si::stateless_interface<"Panel">(si::method<"notify">(si::calls<"start">()), si::external<"start">());

static_assert(si::require_compatible(engine, panel));
