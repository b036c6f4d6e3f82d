// expect: the_system_is_not_well_formed
// expect: "Client"
// expect: "send job to server"
// expect: "4.2"
// expect: "Server never receives job from Clie
// expect: nt"}

#include <sociable/units.hpp>

namespace si = sociable;
namespace su = sociable::units;

constexpr auto job = si::integer<"job", 0, 9>;
constexpr auto server = su::peer<"server", "Server">;
constexpr auto client = su::peer<"client", "Client">;

static_assert(si::well_formed(su::system(su::unit<"Client">(su::names(job, server),
                                                            su::sequence(su::connect(server), su::send(job, server))),
                                         su::unit<"Server">(su::names(client), su::connect(client)))));
