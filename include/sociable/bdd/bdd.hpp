#pragma once

#include <sociable/bdd/session.hpp>

#include <algorithm>
#include <climits>
#include <span>
#include <utility>
#include <vector>

namespace sociable::detail {

/// Plain node numbers, for recursions inside a session. 0 is false and 1 is true.
namespace raw {

inline constexpr int no_level = INT_MAX - 1;

inline int level(int node) { return node < 2 ? no_level : static_cast<int>(buddy::nodes[node].level); }
inline int low(int node) { return buddy::nodes[node].low; }
inline int high(int node) { return buddy::nodes[node].high; }

/// The node with the variable at level `at`, which is not below its own, set to false and to true.
inline std::pair<int, int> branches(int node, int at) {
    return level(node) == at ? std::pair(low(node), high(node)) : std::pair(node, node);
}

inline int make(int at, int if_false, int if_true) {
    return if_false == if_true ? if_false : buddy::makenode(static_cast<unsigned>(at), if_false, if_true);
}

} // namespace raw

/// A Boolean function over levels, level 0 at the root. A counted handle, safe in any thread; false by default.
class bdd {
public:
    bdd() = default;
    explicit bdd(bool value) : node_(value ? 1 : 0) {}
    bdd(const bdd& other) : node_(other.node_), generation_(other.generation_) { count(&buddy::addref); }
    bdd(bdd&& other) noexcept : node_(std::exchange(other.node_, 0)), generation_(other.generation_) {}
    bdd& operator=(bdd other) noexcept {
        std::swap(node_, other.node_);
        std::swap(generation_, other.generation_);
        return *this;
    }
    ~bdd() { count(&buddy::delref); }

    /// Needs an open session.
    static bdd from_node(int node) {
        bdd result;
        result.node_ = buddy::addref(node);
        result.generation_ = kernel::get().generation;
        return result;
    }

    static bdd variable(int level) {
        const session open;
        return from_node(raw::make(level, 0, 1));
    }

    /// Needs an open session.
    [[nodiscard]] int node() const {
        if (node_ >= 2 && generation_ != kernel::get().generation)
            raise(usage_error("the program has shut BuDDy down since this value was computed"));
        return node_;
    }

    [[nodiscard]] bool is_false() const { return node_ == 0; }
    [[nodiscard]] bool is_true() const { return node_ == 1; }
    friend bool operator==(const bdd& a, const bdd& b) { return a.node_ == b.node_; }

    /// The root's level, or `raw::no_level` for a constant.
    [[nodiscard]] int top() const {
        const session open;
        return raw::level(node());
    }

private:
    void count(int (*change)(int)) const noexcept {
        if (node_ < 2) return;
        const kernel_lock locked;
        const kernel& state = kernel::get();
        if (session::is_open() ? generation_ == state.generation : state.is_current(generation_)) change(node_);
    }

    int node_ = 0;
    unsigned generation_ = 0;
};

template <class Operation>
bdd computed(Operation operation) {
    const session open;
    return bdd::from_node(kernel::get().run(operation));
}

inline bdd applied(int operation, const bdd& a, const bdd& b) {
    return computed([&] { return buddy::apply(a.node(), b.node(), operation); });
}

inline bdd operator~(const bdd& a) {
    if (a.is_false() || a.is_true()) return bdd(a.is_false());
    return computed([&] { return buddy::negate(a.node()); });
}

inline bdd operator&(const bdd& a, const bdd& b) {
    if (a.is_true() || b.is_false()) return b;
    return b.is_true() || a.is_false() ? a : applied(buddy::operation_and, a, b);
}

inline bdd operator|(const bdd& a, const bdd& b) {
    if (a.is_false() || b.is_true()) return b;
    return b.is_false() || a.is_true() ? a : applied(buddy::operation_or, a, b);
}

inline bdd operator^(const bdd& a, const bdd& b) {
    if (a.is_false()) return b;
    return b.is_false() ? a : applied(buddy::operation_xor, a, b);
}

inline bdd ite(const bdd& condition, const bdd& yes, const bdd& no) {
    if (condition.is_true() || yes == no) return yes;
    if (condition.is_false()) return no;
    return computed([&] { return buddy::ite(condition.node(), yes.node(), no.node()); });
}

/// `a & ~b`. By `ite`, since BuDDy's own difference has no shortcuts and walks all of `a`.
inline bdd operator-(const bdd& a, const bdd& b) { return a == b ? bdd() : ite(b, bdd(), a); }

inline bdd& operator&=(bdd& a, const bdd& b) { return a = a & b; }
inline bdd& operator|=(bdd& a, const bdd& b) { return a = a | b; }
inline bdd& operator-=(bdd& a, const bdd& b) { return a = a - b; }

inline bdd iff(const bdd& a, const bdd& b) {
    if (a.is_true()) return b;
    return b.is_true() ? a : applied(buddy::operation_iff, a, b);
}

inline bool is_subset(const bdd& a, const bdd& b) { return (a | b) == b; }

/// The conjunction of literals at different levels.
inline bdd minterm(std::vector<std::pair<int, bool>> literals) {
    const session open;
    std::sort(literals.rbegin(), literals.rend());
    bdd result(true);
    for (const auto& [level, value] : literals)
        result = bdd::from_node(value ? raw::make(level, 0, result.node()) : raw::make(level, result.node(), 0));
    return result;
}

/// Different levels as a set, for quantifiers.
inline bdd cube(std::span<const int> levels) {
    std::vector<std::pair<int, bool>> literals;
    literals.reserve(levels.size());
    for (const int level : levels) literals.emplace_back(level, true);
    return minterm(std::move(literals));
}

inline bdd exists(const bdd& a, const bdd& levels) {
    return computed([&] { return buddy::exist(a.node(), levels.node()); });
}

inline bdd forall(const bdd& a, const bdd& levels) { return ~exists(~a, levels); }

/// `exists(a & b, levels)`, but far faster.
inline bdd and_exists(const bdd& a, const bdd& b, const bdd& levels) {
    return computed([&] { return buddy::appex(a.node(), b.node(), buddy::operation_and, levels.node()); });
}

/// A function, usually smaller, that agrees with `a` wherever `care` holds.
inline bdd simplified(const bdd& a, const bdd& care) {
    return computed([&] { return buddy::simplify(a.node(), care.node()); });
}

inline std::size_t node_count(const bdd& a) {
    const session open;
    return static_cast<std::size_t>(buddy::nodecount(a.node()));
}

/// Joins neighbours in the order of the levels, round by round. One after another would be quadratic.
inline bdd reduce(std::vector<bdd> operands, bool conjunction) {
    const session open;
    std::erase(operands, bdd(conjunction));
    if (operands.empty()) return bdd(conjunction);
    if (operands.size() > 2)
        std::sort(operands.begin(), operands.end(),
                  [](const bdd& a, const bdd& b) { return raw::level(a.node()) < raw::level(b.node()); });
    for (std::size_t stride = 1; stride < operands.size(); stride *= 2) {
        for (std::size_t i = 0; i + stride < operands.size(); i += 2 * stride) {
            const bdd other = std::move(operands[i + stride]);
            operands[i] = conjunction ? operands[i] & other : operands[i] | other;
        }
    }
    return operands[0];
}

inline bdd conjunction_of(std::vector<bdd> operands) { return reduce(std::move(operands), true); }
inline bdd disjunction_of(std::vector<bdd> operands) { return reduce(std::move(operands), false); }

} // namespace sociable::detail
