#pragma once

#include <sociable/model/config.hpp>
#include <sociable/model/expression.hpp>

namespace sociable::detail {

struct notation {
    std::string_view before;
    std::string_view between;
    int binding; ///< Higher binds tighter; a call or a leaf has `tightest`.

    static constexpr int tightest = 7;
};

constexpr notation notation_of(op kind) {
    switch (kind) {
    case op::negation: return {"!", "", 6};
    case op::minus: return {"-", "", 6};
    case op::natural: return {"natural(", "", notation::tightest};
    case op::implication: return {"implies(", ", ", notation::tightest};
    case op::multiply: return {"", " * ", 5};
    case op::divide: return {"", " / ", 5};
    case op::remainder: return {"", " % ", 5};
    case op::add: return {"", " + ", 4};
    case op::subtract: return {"", " - ", 4};
    case op::equal: return {"", " == ", 3};
    case op::not_equal: return {"", " != ", 3};
    case op::less: return {"", " < ", 3};
    case op::less_equal: return {"", " <= ", 3};
    case op::greater: return {"", " > ", 3};
    case op::greater_equal: return {"", " >= ", 3};
    case op::conjunction: return {"", " && ", 2};
    case op::disjunction: return {"", " || ", 1};
    default: return {"", "", notation::tightest};
    }
}

inline std::string leaf_text(const term& leaf, std::string_view within) {
    if (leaf.kind == op::truth) return leaf.value != 0 ? "true" : "false";
    if (leaf.kind == op::number)
        return leaf.variable ? value_text(leaf.variable->values, leaf.value) : std::to_string(leaf.value);
    std::string name = leaf.variable->owner == within ? leaf.variable->name : leaf.variable->full_name();
    if (leaf.kind == op::current) return name;
    return (leaf.kind == op::next ? "next(" : "nondet(") + name + ')';
}

/// Also where C++ would do without, but compilers warn or readers stumble.
inline bool needs_parentheses(op outer, const term& operand, bool leftmost) {
    const int around = notation_of(outer).binding;
    const int inner = notation_of(operand.kind).binding;
    if (around == notation::tightest) return false;
    if (outer == op::disjunction && operand.kind == op::conjunction) return true;
    if (is_comparison(outer) && operand.kind == op::negation) return true;
    if (outer == op::minus && operand.kind == op::number) return operand.value < 0;
    return inner < around || (inner == around && (!leftmost || is_comparison(outer) || outer == op::minus));
}

SOCIABLE_INLINE std::string expression_text(expression_view value, std::string_view within) {
    struct piece {
        std::size_t root; ///< Past the end for plain `text`.
        std::string_view text;
    };
    const std::vector<std::size_t> starts = subexpression_starts(value);
    std::vector<piece> pending{{value.size() - 1, {}}};
    const auto push_text = [&](std::string_view text) { pending.push_back({value.size(), text}); };
    const auto push_operand = [&](op outer, std::size_t root, bool leftmost) {
        const bool wrapped = needs_parentheses(outer, value[root], leftmost);
        if (wrapped) push_text(")");
        pending.push_back({root, {}});
        if (wrapped) push_text("(");
    };
    std::string out;
    while (!pending.empty()) {
        const auto [root, text] = pending.back();
        pending.pop_back();
        out += text;
        if (root == value.size()) continue;
        const op kind = value[root].kind;
        if (arity(kind) == 0) {
            out += leaf_text(value[root], within);
            continue;
        }
        const notation form = notation_of(kind);
        out += form.before;
        if (form.binding == notation::tightest) push_text(")");
        push_operand(kind, root - 1, arity(kind) == 1);
        push_text(form.between);
        if (arity(kind) == 2) push_operand(kind, starts[root - 1] - 1, true);
    }
    return out;
}

} // namespace sociable::detail
