#pragma once

#include <sociable/model/expression.hpp>
#include <sociable/symbolic/field.hpp>

#include <functional>

namespace sociable::detail {

/// Where a `current` or `next` term stands in the BDD.
using field_finder = std::function<field(const term&)>;

class expression_compiler {
public:
    explicit expression_compiler(const field_finder& field_of) : field_of_(field_of) {}

    bdd run(expression_view condition) {
        for (std::size_t i = 0; i < condition.size(); ++i) {
            if (is_test_of_value(condition.subspan(i))) {
                const bdd same = field_of_(condition[i]).equals(condition[i + 1].value);
                push(condition[i + 2].kind == op::equal ? same : ~same);
                i += 2;
            } else if (arity(condition[i].kind) == 0) {
                leaf(condition[i]);
            } else if (is_arithmetic(condition[i].kind)) {
                arithmetic(condition[i].kind);
            } else if (is_comparison(condition[i].kind)) {
                comparison(condition[i].kind);
            } else {
                logic(condition[i].kind);
            }
        }
        return pop_truth();
    }

private:
    /// A number, or else a run of `&&` or of `||`, kept apart until all its operands are known.
    struct value {
        std::optional<bit_vector> number = {};
        interval range = {0, 1};
        bdd defined{true};
        std::vector<bdd> operands = {};
        bool conjunction = true;
    };

    /// `x == 3` or `x != 3`: the commonest comparison by far, and it needs no arithmetic.
    static bool is_test_of_value(expression_view rest) {
        return rest.size() >= 3 && (rest[0].kind == op::current || rest[0].kind == op::next) &&
               rest[1].kind == op::number && (rest[2].kind == op::equal || rest[2].kind == op::not_equal);
    }

    void push(bdd truth) { stack_.emplace_back().operands.push_back(std::move(truth)); }

    value pop() {
        value top = std::move(stack_.back());
        stack_.pop_back();
        return top;
    }

    static bdd truth_of(value given) {
        return given.operands.size() == 1 ? std::move(given.operands[0])
                                          : reduce(std::move(given.operands), given.conjunction);
    }

    bdd pop_truth() { return truth_of(pop()); }

    static bit_vector take_number(value& given) {
        return given.number ? std::move(*given.number)
                            : bit_vector({reduce(std::move(given.operands), given.conjunction), bdd()});
    }

    void leaf(const term& each) {
        if (each.kind == op::truth || each.kind == op::nondet) {
            push(bdd(each.kind == op::nondet || each.value != 0));
        } else if (each.kind == op::number) {
            stack_.push_back({bit_vector(each.value), {each.value, each.value}});
        } else if (const field place = field_of_(each); each.variable->values.kind == domain_kind::boolean) {
            push(bdd::variable(place.levels[0] + place.shift));
        } else {
            stack_.push_back({place.value(), {place.low, place.high}});
        }
    }

    void arithmetic(op kind) {
        value right = pop();
        value left = arity(kind) == 2 ? pop() : right;
        const std::optional<interval> range = result_range(kind, left.range, right.range);
        if (!range) raise(usage_error("a value may exceed 64 bits; narrow the ranges or the constants"));
        const std::size_t width = bit_vector::width_for(range->low, range->high);
        const bit_vector a = take_number(left);
        const bit_vector b = take_number(right);
        value result{a, *range, left.defined & right.defined};
        if (kind == op::natural) result.defined -= a.sign();
        if (kind == op::minus) result.number = difference(bit_vector(0), a, width);
        if (kind == op::add || kind == op::subtract) result.number = sum(a, b, width, kind == op::subtract);
        if (kind == op::multiply)
            result.number = left.range.low == left.range.high ? product(b, a, width) : product(a, b, width);
        if (kind == op::divide || kind == op::remainder) {
            const auto [quotient, rest] = division(a, b);
            result.number = kind == op::divide ? quotient : rest;
            result.defined -= equal(b, bit_vector(0));
        }
        stack_.push_back(std::move(result));
    }

    void comparison(op kind) {
        value right = pop();
        value left = pop();
        bit_vector a = take_number(left);
        bit_vector b = take_number(right);
        if (kind == op::greater || kind == op::less_equal) std::swap(a, b);
        const bdd plain = kind == op::equal || kind == op::not_equal ? equal(a, b) : less(a, b);
        const bool negated = kind == op::not_equal || kind == op::less_equal || kind == op::greater_equal;
        push((negated ? ~plain : plain) & left.defined & right.defined);
    }

    void logic(op kind) {
        if (kind == op::negation) {
            push(~pop_truth());
            return;
        }
        value right = pop();
        if (kind == op::implication) push(~pop_truth());
        const bool conjunction = kind == op::conjunction;
        if (stack_.back().conjunction != conjunction) push(pop_truth());
        value& left = stack_.back();
        left.conjunction = conjunction;
        left.operands.push_back(truth_of(std::move(right)));
    }

    const field_finder& field_of_;
    std::vector<value> stack_;
};

/// A condition as a BDD. It is exact where each variable is in its domain, and means nothing elsewhere.
inline bdd compile(expression_view condition, const field_finder& field_of) {
    if (condition.size() == 1 && condition[0].kind == op::truth) return bdd(condition[0].value != 0);
    const session open;
    return expression_compiler(field_of).run(condition);
}

} // namespace sociable::detail
