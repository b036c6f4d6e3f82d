#pragma once

#include <sociable/model/expression.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace sociable::detail {

inline bool is_constant_term(const term& leaf) { return leaf.kind == op::truth || leaf.kind == op::number; }
inline bool is_never(expression_view condition) {
    return condition.size() == 1 && condition[0].kind == op::truth && condition[0].value == 0;
}

/// The leaf as a constant, if it is the variable in `slot`.
inline term with_value(const term& leaf, std::size_t slot, std::int64_t value) {
    if (!is_variable(leaf.kind) || static_cast<std::size_t>(leaf.value) != slot) return leaf;
    if (leaf.kind == op::nondet) return {op::truth, 1};
    return {leaf.variable->values.kind == domain_kind::boolean ? op::truth : op::number, value, leaf.variable};
}

/// What is left of `left kind right` when one side of a logical operator is a constant.
inline expression without_constant(op kind, expression left, expression right) {
    const bool left_known = left.size() == 1 && is_constant_term(left[0]);
    bool known = (left_known ? left : right)[0].value != 0;
    expression& other = left_known ? right : left;
    if (kind == op::implication && !left_known) return known ? truth(true) : combine(op::negation, std::move(other));
    if (kind == op::implication) known = !known;
    const bool decides = known == (kind != op::conjunction);
    return decides ? truth(known) : std::move(other);
}

/// What a condition says of the other variables once the one in `slot` is known to go from `now` to `next`.
inline expression residue(expression_view condition, std::size_t slot, std::int64_t now, std::int64_t next) {
    struct operand {
        expression terms;
        bool closed; ///< It has no variables, though it may be undefined.
    };
    std::vector<operand> stack;
    for (const term& each : condition) {
        if (arity(each.kind) == 0) {
            const term leaf = with_value(each, slot, each.kind == op::next ? next : now);
            stack.push_back({{leaf}, is_constant_term(leaf)});
            continue;
        }
        operand right{{}, true};
        if (arity(each.kind) == 2) {
            right = std::move(stack.back());
            stack.pop_back();
        }
        auto& [left, closed] = stack.back();
        if (each.kind >= op::conjunction && (closed || right.closed)) {
            left = without_constant(each.kind, std::move(left), std::move(right.terms));
            closed = left.size() == 1 && is_constant_term(left[0]);
            continue;
        }
        left = combine(each.kind, std::move(left), right.terms);
        closed = closed && right.closed;
        if (const std::optional<std::int64_t> value = closed ? evaluate(left, {}) : std::nullopt)
            left = {{is_arithmetic(each.kind) ? op::number : op::truth, *value}};
    }
    return std::move(stack.back().terms);
}

} // namespace sociable::detail
