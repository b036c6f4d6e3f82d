#pragma once

#include <sociable/analysis/state_set.hpp>

// Only moves between valid states count here. A tick is a move, but neither player's.
namespace sociable {

/// The states that one move leads to from the set.
state_set post(const system& whole, const state_set& from);
state_set post(const system& whole, const state_set& from, player mover);

/// The states from which one move leads into the set.
state_set pre(const system& whole, const state_set& into);
state_set pre(const system& whole, const state_set& into, player mover);

/// μX. initial ∨ post(X)
state_set reachable(const system& whole);
state_set reachable(const system& whole, const state_set& from);

} // namespace sociable
