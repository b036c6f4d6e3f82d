#pragma once

#include <sociable/io/impl/expression_parser.hpp>
#include <sociable/io/impl/negative_sides.hpp>

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace sociable::detail::writing {

/// What is being written, for the sake of refusals.
struct subject {
    std::string description; ///< Such as `module 'A', rule 'go'`.
    location where;
    std::string_view language = ".si";

    [[noreturn]] void refuse(std::string_view cause) const {
        raise(unsupported_error(fmt::format("cannot write {} as {}: {}", description, language, cause), where));
    }
};

/// An exact expression in the notation of `.si`, where a comparison with a negative side is false.
class expression_writer {
public:
    expression_writer(const subject& whole, std::string_view within) : subject_(whole), within_(within) {}

    /// A condition, or the value of an assignment; a negative one lies outside every domain of a `.si` file.
    std::string run(expression_view written) && {
        for (const term& each : written) {
            if (arity(each.kind) == 0) leaf(each);
            else if (is_arithmetic(each.kind)) arithmetic(each.kind);
            else if (is_comparison(each.kind)) comparison(each.kind);
            else logic(each.kind);
        }
        return joined(pop().parts).text;
    }

private:
    static constexpr std::int64_t largest_factor = 32;
    static constexpr std::size_t longest_product = 4096;
    static constexpr int deepest_needless_parentheses = 40;

    struct piece {
        std::string text;
        op root = op::truth;
        int depth = 0;
        bool subtracted = false;
    };

    /// A condition is one piece. A number is a sum of pieces, none of which is ever negative.
    struct value {
        std::vector<piece> parts;
        std::optional<interval> range = {}; ///< Of the sum; a condition has none.
        bool natural = false;               ///< The sum may be negative, and is undefined there.
        bool constant = false;
        bool clock = false;

        [[nodiscard]] interval defined_range() const { return natural ? *result_range(op::natural, *range) : *range; }
    };

    static value number(std::int64_t given) {
        return {{{std::to_string(given < 0 ? -given : given), op::number, 0, given < 0}},
                interval{given, given},
                false,
                true};
    }

    static value of_piece(piece only, std::optional<interval> range = {}) {
        value made{{}, range};
        made.parts.push_back(std::move(only));
        return made;
    }

    value pop() {
        value top = std::move(stack_.back());
        stack_.pop_back();
        return top;
    }

    void deepen(piece& inner) const {
        if (++inner.depth > reading::deepest_nesting)
            subject_.refuse(fmt::format("an expression is nested deeper than {}", reading::deepest_nesting));
    }

    [[nodiscard]] piece enclosed(piece inner, bool needed) const {
        if (!needed) return inner;
        deepen(inner);
        return {'(' + inner.text + ')', op::truth, inner.depth, inner.subtracted};
    }

    static piece infix(piece left, op kind, const piece& right) {
        left.text.append(" ").append(reading::spelling_of(kind)).append(" ").append(right.text);
        return {std::move(left.text), kind, left.depth < right.depth ? right.depth : left.depth};
    }

    [[nodiscard]] piece joined(std::vector<piece> parts) const {
        if (parts.size() == 1 && !parts[0].subtracted) return std::move(parts[0]);
        piece sum{"0"};
        for (piece& part : parts) {
            const op sign = part.subtracted ? op::subtract : op::add;
            const bool loose = part.root == op::remainder;
            if (&part == parts.data() && sign == op::add) sum = enclosed(std::move(part), loose);
            else sum = infix(std::move(sum), sign, enclosed(std::move(part), loose));
        }
        return sum;
    }

    void leaf(const term& each) {
        if (each.kind == op::number) return stack_.push_back(number(each.value));
        if (each.kind == op::truth) return stack_.push_back(of_piece({each.value != 0 ? "true" : "false"}));
        const variable_data& variable = *each.variable;
        const std::string name = variable.owner == within_ ? variable.name : variable.full_name();
        stack_.push_back(
            of_piece({(each.kind == op::nondet ? "nondet " : "") + name + (is_primed(each.kind) ? "'" : "")}));
        if (each.kind == op::nondet || variable.values.kind == domain_kind::boolean) return;
        stack_.back().range = interval{variable.values.low, variable.values.high};
        stack_.back().clock = variable.values.kind == domain_kind::clock;
    }

    [[nodiscard]] value remainder(value left, value right, interval range) const {
        piece dividend = joined(std::move(left.parts));
        piece divisor = joined(std::move(right.parts));
        const bool sum_on_left = reading::level_of(dividend.root) == reading::level::sum;
        const bool compound_on_right = arity(divisor.root) == 2;
        return of_piece(infix(enclosed(std::move(dividend), sum_on_left), op::remainder,
                              enclosed(std::move(divisor), compound_on_right)),
                        range);
    }

    /// Only `mod` can leave a part of a sum undefined; a large modulus changes nothing else.
    [[nodiscard]] value as_plain_sum(value given) const {
        if (!given.natural) return given;
        const interval range = given.defined_range();
        if (range.high == INT64_MAX) subject_.refuse("a value may exceed 64 bits");
        return remainder(std::move(given), number(range.high + 1), range);
    }

    static void add_parts(std::vector<piece>& sum, std::vector<piece> more, bool negated) {
        for (piece& part : more) {
            part.subtracted = part.subtracted != negated;
            sum.push_back(std::move(part));
        }
    }

    [[nodiscard]] value product(const value& left, const value& right, interval range) const {
        if (!left.constant && !right.constant) subject_.refuse("it multiplies variables, and .si has only + - mod");
        const std::vector<piece>& repeated = right.constant ? left.parts : right.parts;
        const std::int64_t factor = right.constant ? right.range->low : left.range->low;
        const std::int64_t times = factor < 0 ? -factor : factor;
        std::size_t length = 0;
        for (const piece& part : repeated) length += part.text.size();
        if (times > largest_factor || length * static_cast<std::size_t>(times) > longest_product)
            subject_.refuse(fmt::format("the product with {} is too long as a sum, and .si has only + - mod", factor));
        value sum{{}, range};
        for (std::int64_t i = 0; i < times; ++i) add_parts(sum.parts, repeated, factor < 0);
        // Times zero, the variables must still be mentioned.
        if (factor == 0)
            for (const bool negated : {false, true}) add_parts(sum.parts, repeated, negated);
        return sum;
    }

    void arithmetic(op kind) {
        if (kind == op::natural) {
            value& top = stack_.back();
            top.natural = top.range->low < 0;
            top.constant = top.constant && !top.natural;
            return;
        }
        value right = as_plain_sum(pop());
        value left = kind == op::minus ? number(0) : pop();
        if (kind == op::minus) kind = op::subtract;
        if (kind != op::remainder) left = as_plain_sum(std::move(left));
        const std::optional<interval> range = result_range(kind, left.defined_range(), *right.range);
        if (!range) subject_.refuse("a value may exceed 64 bits");
        const bool divides = kind == op::divide || kind == op::remainder;
        if (left.constant && right.constant && (!divides || right.range->low != 0)) {
            const expression plain = {{op::number, left.range->low}, {op::number, right.range->low}, {kind}};
            stack_.push_back(number(*evaluate(plain, {})));
        } else if (kind == op::multiply) {
            stack_.push_back(product(left, right, *range));
        } else if (kind == op::divide) {
            subject_.refuse("it divides, and .si has only + - mod");
        } else if (kind == op::remainder) {
            if (left.defined_range().low < 0)
                subject_.refuse(
                    "it takes the remainder of a number that may be negative, which 'mod' leaves undefined");
            stack_.push_back(remainder(std::move(left), std::move(right), *range));
        } else {
            add_parts(left.parts, std::move(right.parts), kind == op::subtract);
            stack_.push_back({std::move(left.parts), range});
        }
    }

    /// Moves what is subtracted to the other side, so that neither can be negative.
    void balance(value& left, value& right) const {
        std::vector<piece> difference = as_plain_sum(std::move(left)).parts;
        add_parts(difference, as_plain_sum(std::move(right)).parts, true);
        left = right = {};
        for (piece& part : difference) (std::exchange(part.subtracted, false) ? right : left).parts.push_back(part);
    }

    void comparison(op kind) {
        value right = pop();
        value left = pop();
        const reading::sides wrong =
            left.range ? reading::sides_to_guard(kind, left.defined_range(), right.defined_range()) : reading::sides{};
        if ((wrong.left || wrong.right) && (left.clock || right.clock)) {
            // Against a negative constant: true, but the clock must stay mentioned.
            if (right.clock) left = std::move(right);
            right = number(0);
            kind = op::greater_equal;
        } else if (wrong.left || wrong.right) {
            balance(left, right);
        }
        const auto side = [&](value& given) {
            piece whole = joined(std::move(given.parts));
            const bool loose = reading::level_of(whole.root) <= reading::level::comparison;
            return enclosed(std::move(whole), loose);
        };
        stack_.push_back(of_piece(infix(side(left), kind, side(right))));
    }

    void logic(op kind) {
        piece right = std::move(pop().parts[0]);
        const op right_root = right.root;
        if (kind == op::negation) {
            right = enclosed(std::move(right), arity(right_root) == 2);
            deepen(right);
            return stack_.push_back(of_piece({'~' + right.text, op::negation, right.depth}));
        }
        piece left = std::move(pop().parts[0]);
        // The file would mean the same without these, but a reader might not see it so.
        const bool mixed = reading::level_of(left.root) == reading::level::logic &&
                           (left.root != kind || kind == op::implication) && left.depth < deepest_needless_parentheses;
        stack_.push_back(
            of_piece(infix(enclosed(std::move(left), mixed), kind,
                           enclosed(std::move(right), reading::level_of(right_root) == reading::level::logic))));
    }

    const subject& subject_;
    std::string_view within_;
    std::vector<value> stack_;
};

} // namespace sociable::detail::writing
