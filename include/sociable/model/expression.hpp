#pragma once

#include <sociable/model/domain.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace sociable::detail {

enum class op : std::uint8_t {
    // Leaves.
    truth,   ///< `value` is 0 or 1.
    number,  ///< An enumerator has a `variable` too, for the sake of its domain.
    current, ///< A variable now. Within a module, `value` is its slot; so for the next two.
    next,
    nondet, ///< True; it only mentions the next value.
    // One operand.
    negation,
    minus,
    natural, ///< The operand, undefined where it is negative.
    // Two operands.
    add,
    subtract,
    multiply,
    divide,
    remainder,
    equal,
    not_equal,
    less,
    less_equal,
    greater,
    greater_equal,
    conjunction,
    disjunction,
    implication,
};

constexpr int arity(op kind) {
    if (kind <= op::nondet) return 0;
    return kind <= op::natural ? 1 : 2;
}
constexpr bool is_variable(op kind) { return kind >= op::current && kind <= op::nondet; }
constexpr bool is_primed(op kind) { return kind == op::next || kind == op::nondet; }
constexpr bool is_arithmetic(op kind) { return kind >= op::minus && kind <= op::remainder; }
constexpr bool is_comparison(op kind) { return kind >= op::equal && kind <= op::greater_equal; }

struct term {
    op kind = op::truth;
    std::int64_t value = 0;
    variable_ptr variable = {};
    int line = 0; ///< Where a `.si` file has it; 0 otherwise.
    int column = 0;
};

/// Terms in postfix order, so that no walk recurses, however long the expression is. Never empty.
using expression = std::vector<term>;
using expression_view = std::span<const term>;

struct interval {
    std::int64_t low = 0;
    std::int64_t high = 0;
};

expression truth(bool value);
bool is_true(expression_view condition);
bool mentions_next(expression_view value);
void append(expression& out, expression_view more);
expression combine(op kind, expression operand);
expression combine(op kind, expression left, expression_view right);

/// `all && more`, without a needless `true`.
void conjoin(expression& all, expression_view more);

/// For each term, the position at which its subexpression begins.
std::vector<std::size_t> subexpression_starts(expression_view value);

/// The operands of the outermost `&&`s, from left to right.
std::vector<expression_view> conjuncts(expression_view condition);

/// The constant that the variable at position `at` is directly compared with, if any.
std::optional<std::int64_t> compared_constant(expression_view value, std::size_t at);

/// The values that an arithmetic operator can give, or nothing if they may not fit 64 bits.
std::optional<interval> result_range(op kind, interval left, interval right = {});

/// The position of the first term whose value may not fit 64 bits.
std::optional<std::size_t> find_overflow(expression_view value);

/// The exact value, given each slot's values. A number is undefined after a division by zero or `natural` of a
/// negative; a comparison of an undefined number is false.
std::optional<std::int64_t> evaluate(expression_view value, std::span<const std::int64_t> current,
                                     std::span<const std::int64_t> next = {});

/// In C++ notation. Locals of the module `within` lose their prefix.
std::string expression_text(expression_view value, std::string_view within = {});

} // namespace sociable::detail
