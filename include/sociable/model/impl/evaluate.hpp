#pragma once

#include <sociable/model/config.hpp>
#include <sociable/model/expression.hpp>

namespace sociable::detail {

inline std::optional<std::int64_t> apply_operator(op kind, std::int64_t a, std::int64_t b) {
    switch (kind) {
    case op::negation: return a == 0;
    case op::minus: return -a;
    case op::natural: return a < 0 ? std::nullopt : std::optional(a);
    case op::add: return a + b;
    case op::subtract: return a - b;
    case op::multiply: return a * b;
    case op::divide: return b == 0 ? std::nullopt : std::optional(a / b);
    case op::remainder: return b == 0 ? std::nullopt : std::optional(a % b);
    case op::equal: return a == b;
    case op::not_equal: return a != b;
    case op::less: return a < b;
    case op::less_equal: return a <= b;
    case op::greater: return a > b;
    case op::greater_equal: return a >= b;
    case op::conjunction: return a != 0 && b != 0;
    case op::disjunction: return a != 0 || b != 0;
    default: return a == 0 || b != 0;
    }
}

SOCIABLE_INLINE std::optional<std::int64_t> evaluate(expression_view value, std::span<const std::int64_t> current,
                                                     std::span<const std::int64_t> next) {
    std::vector<std::optional<std::int64_t>> stack;
    for (const term& each : value) {
        const std::size_t base = stack.size() - static_cast<std::size_t>(arity(each.kind));
        std::optional<std::int64_t> result = each.value;
        if (each.kind == op::current) result = current[static_cast<std::size_t>(each.value)];
        if (each.kind == op::next) result = next[static_cast<std::size_t>(each.value)];
        if (each.kind == op::nondet) result = 1;
        if (arity(each.kind) > 0) {
            const std::optional<std::int64_t> left = stack[base];
            const std::optional<std::int64_t> right = stack.back();
            result = left && right ? apply_operator(each.kind, *left, *right) : std::nullopt;
            if (is_comparison(each.kind)) result = result.value_or(0);
        }
        stack.resize(base);
        stack.push_back(result);
    }
    return stack.back();
}

} // namespace sociable::detail
