#pragma once

#include <sociable/model/config.hpp>
#include <sociable/model/expression.hpp>

#include <utility>

namespace sociable::detail {

SOCIABLE_INLINE expression truth(bool value) { return {term{op::truth, value ? 1 : 0}}; }

SOCIABLE_INLINE bool is_true(expression_view condition) {
    return condition.size() == 1 && condition[0].kind == op::truth && condition[0].value != 0;
}

SOCIABLE_INLINE bool mentions_next(expression_view value) {
    bool found = false;
    for (const term& each : value) found = found || is_primed(each.kind);
    return found;
}

SOCIABLE_INLINE void append(expression& out, expression_view more) {
    for (const term& each : more) out.push_back(each);
}

SOCIABLE_INLINE expression combine(op kind, expression operand) {
    operand.push_back({kind});
    return operand;
}

SOCIABLE_INLINE expression combine(op kind, expression left, expression_view right) {
    append(left, right);
    return combine(kind, std::move(left));
}

SOCIABLE_INLINE void conjoin(expression& all, expression_view more) {
    if (is_true(more)) return;
    const bool first = is_true(all);
    if (first) all.clear();
    append(all, more);
    if (!first) all.push_back({op::conjunction});
}

SOCIABLE_INLINE std::vector<std::size_t> subexpression_starts(expression_view value) {
    std::vector<std::size_t> starts(value.size());
    for (std::size_t i = 0; i < value.size(); ++i) {
        starts[i] = i;
        for (int operand = 0; operand < arity(value[i].kind); ++operand) starts[i] = starts[starts[i] - 1];
    }
    return starts;
}

SOCIABLE_INLINE std::vector<expression_view> conjuncts(expression_view condition) {
    const std::vector<std::size_t> starts = subexpression_starts(condition);
    std::vector<expression_view> found;
    std::vector<std::size_t> roots{condition.size() - 1};
    while (!roots.empty()) {
        const std::size_t root = roots.back();
        roots.pop_back();
        if (condition[root].kind == op::conjunction) {
            roots.push_back(root - 1);
            roots.push_back(starts[root - 1] - 1);
        } else {
            found.push_back(condition.subspan(starts[root], root + 1 - starts[root]));
        }
    }
    return found;
}

SOCIABLE_INLINE std::optional<std::int64_t> compared_constant(expression_view value, std::size_t at) {
    const auto compares = [&](std::size_t i) { return i < value.size() && is_comparison(value[i].kind); };
    if (compares(at + 2) && value[at + 1].kind == op::number) return value[at + 1].value;
    if (compares(at + 1) && value[at - 1].kind == op::number) return value[at - 1].value;
    return std::nullopt;
}

SOCIABLE_INLINE std::optional<interval> result_range(op kind, interval left, interval right) {
    __extension__ using wide = __int128;
    const auto larger = [](wide a, wide b) { return a < b ? b : a; };
    const auto smaller = [](wide a, wide b) { return a < b ? a : b; };
    const wide a = left.low;
    const wide b = left.high;
    const wide c = right.low;
    const wide d = right.high;
    // The lowest 64-bit value is left out, so that every result can be negated.
    const auto fitted = [](wide low, wide high) -> std::optional<interval> {
        if (low < -INT64_MAX || high > INT64_MAX) return std::nullopt;
        return interval{static_cast<std::int64_t>(low), static_cast<std::int64_t>(high)};
    };
    switch (kind) {
    case op::minus: return fitted(-b, -a);
    case op::natural: return fitted(larger(a, 0), larger(b, 0));
    case op::add: return fitted(a + c, b + d);
    case op::subtract: return fitted(a - d, b - c);
    case op::multiply:
        return fitted(smaller(smaller(a * c, a * d), smaller(b * c, b * d)),
                      larger(larger(a * c, a * d), larger(b * c, b * d)));
    case op::divide:
        if (c > 0) return fitted(smaller(a / c, a / d), larger(b / c, b / d));
        return fitted(a >= 0 && c == 0 ? 0 : -larger(-a, b), larger(-a, b));
    default: {
        const wide largest = larger(larger(-c, d) - 1, 0);
        return fitted(smaller(larger(a, -largest), 0), larger(smaller(b, largest), 0));
    }
    }
}

SOCIABLE_INLINE std::optional<std::size_t> find_overflow(expression_view value) {
    std::vector<interval> stack;
    for (std::size_t i = 0; i < value.size(); ++i) {
        const term& each = value[i];
        const std::size_t base = stack.size() - static_cast<std::size_t>(arity(each.kind));
        std::optional<interval> range = interval{0, 1};
        if (each.kind == op::number && each.value == INT64_MIN) return i;
        if (each.kind == op::number) range = interval{each.value, each.value};
        if (is_variable(each.kind)) range = interval{each.variable->values.low, each.variable->values.high};
        if (is_arithmetic(each.kind)) range = result_range(each.kind, stack[base], stack.back());
        if (!range) return i;
        stack.resize(base);
        stack.push_back(*range);
    }
    return std::nullopt;
}

} // namespace sociable::detail
