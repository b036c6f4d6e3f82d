#include "modules.hpp"

constexpr auto loaded = si::boolean<"loaded">;
constexpr auto arm = si::module<"Arm">(si::locals(loaded), si::initial(!loaded), si::input<"load">(si::next(loaded)),
                                       si::output<"put">(loaded >>= !si::next(loaded)));

static_assert(si::composable(tray, arm));

si::model make_arm() { return arm; }
