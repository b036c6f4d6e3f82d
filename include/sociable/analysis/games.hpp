#pragma once

#include <sociable/analysis/state_set.hpp>

namespace sociable {

/// The valid states in which every move of the opponent ends in the set, and so does some move of the player.
/// Output may also stay where it is, and with clocks either may offer a tick.
state_set controllable_predecessors(const system& whole, player who, const state_set& into);

/// The safety game: the largest set of valid states within `safe` that no move of the opponent leaves. With
/// clocks, the player must also stay there without stopping time.
state_set safety_game(const system& whole, player who, const state_set& safe);

} // namespace sociable
