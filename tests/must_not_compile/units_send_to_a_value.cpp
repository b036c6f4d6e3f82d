// expect: any_peer

#include <sociable/units.hpp>

namespace si = sociable;
namespace su = sociable::units;

constexpr auto job = si::integer<"job", 0, 9>;

constexpr auto sending = su::send(job, job);
