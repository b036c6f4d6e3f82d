#pragma once

#include <sociable/contract/program.hpp>

#include <vector>

namespace sociable::detail::flat {

/// The value of a formula, where `cells` has each variable's value now and then after the step.
class point_evaluator {
public:
    point_evaluator(const program& code, const std::int64_t* cells, bool after)
        : nodes_(code.nodes.data()), now_(after ? cells + code.variables.size() : cells),
          next_(cells + code.variables.size()) {}

    std::int64_t operator()(std::size_t root) {
        const node& at = nodes_[root];
        if (at.kind == op::current) return now_[at.value];
        if (at.kind == op::next) return next_[at.value];
        if (arity(at.kind) == 0) return at.kind == op::nondet ? 1 : at.value;
        const std::int64_t a = arity(at.kind) == 2 ? (*this)(at.left) : 0;
        if (at.kind >= op::conjunction && (a != 0) == (at.kind == op::disjunction))
            return at.kind == op::conjunction ? 0 : 1;
        const std::int64_t b = (*this)(root - 1);
        if (is_arithmetic(at.kind)) return computed(at.kind, a, b);
        if (!is_comparison(at.kind)) return at.kind == op::negation ? 1 - b : b;
        return !std::exchange(undefined_, false) && compared(at.kind, a, b) ? 1 : 0;
    }

    [[nodiscard]] bool undefined() const { return undefined_; }

private:
    std::int64_t computed(op kind, std::int64_t a, std::int64_t b) {
        if (kind == op::add) return a + b;
        if (kind == op::subtract || kind == op::minus) return a - b;
        if (kind == op::multiply) return a * b;
        if (kind == op::natural ? b < 0 : b == 0) {
            undefined_ = true;
            return 0;
        }
        if (kind == op::natural) return b;
        return kind == op::divide ? a / b : a % b;
    }

    static bool compared(op kind, std::int64_t a, std::int64_t b) {
        if (a == b) return kind == op::equal || kind == op::less_equal || kind == op::greater_equal;
        if (kind == op::equal || kind == op::not_equal) return kind == op::not_equal;
        return (a < b) == (kind == op::less || kind == op::less_equal);
    }

    const node* nodes_;
    const std::int64_t* now_;
    const std::int64_t* next_;
    bool undefined_ = false;
};

/// A step of a composition from one known state to one known state, as a short list of instructions. Whatever it
/// cannot settle, a violation included, is left to the solver.
struct shortcut {
    enum class opcode : std::uint8_t {
        within,      ///< `cell` lies in `low..high`.
        among,       ///< `cell` less `low` is one of the bits of `offset`.
        set,         ///< `cell` becomes `low`.
        add,         ///< `cell` becomes `source + sign * other + offset`, which lies in `low..high`.
        compute,     ///< `cell` becomes the formula `source`, likewise.
        holds,       ///< The formula `source` is true.
        holds_after, ///< It is true in the next state.
        same,        ///< `cell` equals the cell `source`.
    };
    struct instruction {
        opcode what;
        std::size_t cell = 0;
        std::size_t source = 0;
        std::int64_t low = 0;
        std::int64_t high = 0;
        std::int64_t offset = 0;
        std::size_t other = 0;
        std::int64_t sign = 0;
    };
    /// Instructions: from `first` the tests that select it, and from `middle` what must then succeed.
    struct branch {
        std::uint32_t first;
        std::uint32_t middle;
        std::uint32_t end;
        bool last; ///< Of the branches of which the first selected one counts.
    };
    /// One command of a sender, or the environment's input, and all that follows from it.
    struct option {
        branch own;
        std::uint32_t first_branch;
        std::uint32_t end_branch;
        std::size_t rule;
    };

    std::vector<instruction> instructions;
    std::vector<branch> branches;
    std::vector<option> options;
    std::vector<std::size_t> touched; ///< The slots whose next value may be written.

    /// The one option that is enabled, with the next values in `cells`; else nothing, and those are of no use.
    const option* run(const program& code, std::int64_t* cells) const {
        const option* chosen = nullptr;
        for (const option& each : options) {
            if (!execute(code, cells, each.own.first, each.own.middle)) continue;
            if (chosen != nullptr) return nullptr;
            chosen = &each;
        }
        if (chosen == nullptr || !execute(code, cells, chosen->own.middle, chosen->own.end)) return nullptr;
        const branch* const end = branches.data() + chosen->end_branch;
        for (const branch* at = branches.data() + chosen->first_branch; at != end; ++at) {
            for (; !execute(code, cells, at->first, at->middle); ++at)
                if (at->last) return nullptr;
            if (!execute(code, cells, at->middle, at->end)) return nullptr;
            while (!at->last) ++at;
        }
        return chosen;
    }

private:
    [[gnu::always_inline]] bool execute(const program& code, std::int64_t* cells, std::uint32_t first,
                                        std::uint32_t end) const {
        for (const instruction* at = instructions.data() + first; first != end; ++at, ++first) {
            std::int64_t& cell = cells[at->cell];
            if (at->what == opcode::within) {
                if (cell < at->low || cell > at->high) return false;
            } else if (at->what == opcode::set) {
                cell = at->low;
            } else if (at->what == opcode::add) {
                cell = cells[at->source] + at->sign * cells[at->other] + at->offset;
                if (cell < at->low || cell > at->high) return false;
            } else if (at->what == opcode::among ? (at->offset >> (cell - at->low) & 1) == 0
                                                 : !execute_rare(code, cells, *at)) {
                return false;
            }
        }
        return true;
    }

    [[gnu::noinline]] static bool execute_rare(const program& code, std::int64_t* cells, const instruction& at) {
        if (at.what == opcode::same) return cells[at.cell] == cells[at.source];
        point_evaluator value_of(code, cells, at.what == opcode::holds_after);
        const std::int64_t value = value_of(at.source);
        if (at.what != opcode::compute) return value != 0;
        cells[at.cell] = value;
        return !value_of.undefined() && value >= at.low && value <= at.high;
    }
};

} // namespace sociable::detail::flat
