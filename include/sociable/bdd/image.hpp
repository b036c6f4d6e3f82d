#pragma once

#include <sociable/bdd/bdd.hpp>

namespace sociable::detail {

/// A relation between states, where a state bit has an even level and its next value the level after it. Bits
/// outside the cube `written` keep their value, and `pairs` does not mention their next.
struct relation {
    bdd pairs;
    bdd written{true};
};

enum class direction { forward, backward };

namespace raw {

/// Conjoins, quantifies and renames in one pass, which ends at the relation's last level. BuDDy's own renaming
/// would need a table of all variables for each move.
template <direction Way>
int image(kernel& state, int states, int pairs, int written) {
    if (states == 0 || pairs == 0) return 0;
    if (pairs == 1 && states == 1) return 1;
    const int top = (std::min)(level(states), level(pairs)) & ~1;
    while (level(written) < top) written = high(written);
    if (pairs == 1 && written == 1) return states;

    const std::uint32_t tag =
        memo_table::tag(Way == direction::forward ? operation::image : operation::preimage, written);
    if (const int known = state.memo.find(states, pairs, tag); known != memo_table::miss) return known;
    frame keep(state);
    const auto [states0, states1] = branches(states, top);
    const auto [from0, from1] = branches(pairs, top);
    if (level(written) != top) {
        const int result0 = keep(image<Way>(state, states0, from0, written));
        const int result1 = keep(image<Way>(state, states1, from1, written));
        return state.memo.store(states, pairs, tag, remake(top, result0, result1, states));
    }
    auto [stay0, rise] = branches(from0, top + 1);
    auto [fall, stay1] = branches(from1, top + 1);
    if (Way == direction::backward) std::swap(rise, fall);
    const int rest = high(written);
    const int kept0 = keep(image<Way>(state, states0, stay0, rest));
    const int result0 = kept0 == 1 ? 1 : keep(unite(state, kept0, keep(image<Way>(state, states1, fall, rest))));
    const int kept1 = keep(image<Way>(state, states1, stay1, rest));
    const int result1 = kept1 == 1 ? 1 : keep(unite(state, kept1, keep(image<Way>(state, states0, rise, rest))));
    return state.memo.store(states, pairs, tag, remake(top, result0, result1, states));
}

} // namespace raw

/// Forward, the states that `move` leads to from `states`; backward, those from which it leads into `states`.
inline bdd image(direction way, const bdd& states, const relation& move) {
    const session open;
    const auto walk = way == direction::forward ? &raw::image<direction::forward> : &raw::image<direction::backward>;
    return bdd::from_node(walk(kernel::get(), states.node(), move.pairs.node(), move.written.node()));
}

} // namespace sociable::detail
