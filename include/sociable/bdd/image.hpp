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

/// Keeps nodes through collections until it goes out of scope.
class keeper {
public:
    explicit keeper(kernel& state) : roots_(state.roots), size_(roots_.size()) {}
    keeper(const keeper&) = delete;
    keeper& operator=(const keeper&) = delete;
    ~keeper() { roots_.erase(roots_.begin() + static_cast<std::ptrdiff_t>(size_), roots_.end()); }

    int operator()(int node) {
        roots_.push_back(node);
        return node;
    }

private:
    std::vector<int>& roots_;
    std::size_t size_;
};

inline int unite(kernel& state, int a, int b) {
    if (a == 0 || a == b || b == 1) return b;
    if (b == 0 || a == 1) return a;
    return state.run([&] { return buddy::apply((std::min)(a, b), (std::max)(a, b), buddy::operation_or); });
}

inline int intersect(kernel& state, int a, int b) {
    if (a == 1 || a == b || b == 0) return b;
    if (b == 1 || a == 0) return a;
    return state.run([&] { return buddy::apply(a, b, buddy::operation_and); });
}

/// Conjoins, quantifies and renames in one pass, which ends at the relation's last level. BuDDy's own renaming
/// would need a table of all variables for each move.
template <direction Way>
int image(kernel& state, int states, int pairs, int written) { // NOLINT(misc-no-recursion)
    if (states == 0 || pairs == 0) return 0;
    if (pairs == 1 && states == 1) return 1;
    const int top = (std::min)(level(states), level(pairs)) & ~1;
    while (level(written) < top) written = high(written);
    if (pairs == 1 && written == 1) return states;

    const std::uint32_t third =
        static_cast<std::uint32_t>(written) | (Way == direction::forward ? 0 : memo_table::second_operation);
    if (const int known = state.memo.find(states, pairs, third); known != memo_table::miss) return known;
    state.poll();
    check_stack(buddy::varnum - top);

    keeper keep(state);
    const auto [states0, states1] = branches(states, top);
    const auto [from0, from1] = branches(pairs, top);
    if (level(written) != top) {
        const int result0 = keep(image<Way>(state, states0, from0, written));
        const int result1 = keep(image<Way>(state, states1, from1, written));
        return state.memo.store(states, pairs, third, make(top, result0, result1));
    }
    auto [stay0, rise] = branches(from0, top + 1);
    auto [fall, stay1] = branches(from1, top + 1);
    if (Way == direction::backward) std::swap(rise, fall);
    const int rest = high(written);
    const int kept0 = keep(image<Way>(state, states0, stay0, rest));
    const int result0 = kept0 == 1 ? 1 : keep(unite(state, kept0, keep(image<Way>(state, states1, fall, rest))));
    const int kept1 = keep(image<Way>(state, states1, stay1, rest));
    const int result1 = kept1 == 1 ? 1 : keep(unite(state, kept1, keep(image<Way>(state, states0, rise, rest))));
    return state.memo.store(states, pairs, third, make(top, result0, result1));
}

inline bool intersects(kernel& state, int a, int b, std::uint32_t number) {
    if (a == 0 || b == 0) return false;
    if (a == 1 || b == 1 || a == b) return true;
    if (state.memo.find(a, b, number) != memo_table::miss) return false;
    const int top = (std::min)(level(a), level(b));
    state.poll();
    check_stack(buddy::varnum - top);
    const auto [a0, a1] = branches(a, top);
    const auto [b0, b1] = branches(b, top);
    if (intersects(state, a0, b0, number) || intersects(state, a1, b1, number)) return true;
    state.memo.store(a, b, number, 0);
    return false;
}

} // namespace raw

/// Whether `a & b` is not false. It stops at the first common state, and makes no node.
inline bool intersects(const bdd& a, const bdd& b) {
    const session open;
    kernel& state = kernel::get();
    return raw::intersects(state, a.node(), b.node(), state.memo.fresh_numbers(1));
}

/// Forward, the states that `move` leads to from `states`; backward, those from which it leads into `states`.
inline bdd image(direction way, const bdd& states, const relation& move) {
    const session open;
    const auto walk = way == direction::forward ? &raw::image<direction::forward> : &raw::image<direction::backward>;
    return bdd::from_node(walk(kernel::get(), states.node(), move.pairs.node(), move.written.node()));
}

} // namespace sociable::detail
