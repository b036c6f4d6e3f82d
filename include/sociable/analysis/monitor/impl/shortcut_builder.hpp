#pragma once

#include <sociable/analysis/monitor/impl/shortcut.hpp>
#include <sociable/contract/solver.hpp>

#include <algorithm>
#include <optional>
#include <set>

namespace sociable::detail::flat {

/// Compiles the moves of one event. A step begins with each next value equal to the current one, so a variable
/// that stays needs no instruction.
class shortcut_builder {
public:
    /// Only the slots of `given` count, not the values.
    shortcut_builder(const program& code, std::span<const fact> given)
        : code_(code), given_(given), width_(code.variables.size()) {}

    /// Nothing if some move needs a value that is not known.
    std::optional<shortcut> build(std::span<const move> moves) {
        for (const move& each : moves) {
            if (each.kind == move_kind::input) add_option(each, nullptr);
            for (std::size_t r = each.sender; r != absent; r = code_.rules[r].namesake)
                for (std::size_t c = code_.rules[r].first; c < code_.rules[r].end; ++c)
                    add_option(each, &code_.commands[c]);
        }
        made_.touched.assign(touched_.begin(), touched_.end());
        return stuck_ ? std::nullopt : std::optional(std::move(made_));
    }

private:
    using opcode = shortcut::opcode;

    [[nodiscard]] std::uint32_t here() const { return static_cast<std::uint32_t>(made_.instructions.size()); }
    void emit(const shortcut::instruction& one) { made_.instructions.push_back(one); }

    [[nodiscard]] std::size_t cell_of(const node& leaf, bool after) const {
        return slot_in(leaf) + (after || leaf.kind == op::next ? width_ : 0);
    }

    [[nodiscard]] bool is_known(std::size_t root, bool after = false) const {
        const node& at = code_.nodes[root];
        if (at.kind == op::current || at.kind == op::next) return known_[cell_of(at, after)];
        return arity(at.kind) == 0 || ((arity(at.kind) == 1 || is_known(at.left, after)) && is_known(root - 1, after));
    }

    void add_conjuncts(std::size_t root, std::vector<std::size_t>& out) const {
        const node& at = code_.nodes[root];
        if (at.kind == op::conjunction) {
            add_conjuncts(at.left, out);
            add_conjuncts(root - 1, out);
        } else if (at.kind != op::nondet && (at.kind != op::truth || at.value == 0)) {
            out.push_back(root);
        }
    }

    [[nodiscard]] std::vector<std::size_t> conjuncts_of(formula whole) const {
        std::vector<std::size_t> roots;
        add_conjuncts(whole.root, roots);
        return roots;
    }

    /// A variable alone, negated, or on the left of a comparison.
    [[nodiscard]] const node* subject_of(std::size_t root) const {
        const node& at = code_.nodes[root];
        const node* leaf = at.kind == op::negation ? &code_.nodes[root - 1] : &at;
        if (is_comparison(at.kind)) leaf = &code_.nodes[at.left];
        return leaf->kind == op::current || leaf->kind == op::next ? leaf : nullptr;
    }

    [[nodiscard]] std::optional<interval> range_asked(std::size_t root) const {
        const op kind = code_.nodes[root].kind;
        if (!is_comparison(kind)) return kind == op::negation ? interval{0, 0} : interval{1, 1};
        const node& bound = code_.nodes[root - 1];
        if (bound.kind > op::number || kind == op::not_equal || bound.value == INT64_MAX) return std::nullopt;
        if (kind == op::equal) return interval{bound.value, bound.value};
        if (kind == op::less || kind == op::less_equal)
            return interval{INT64_MIN, bound.value - (kind == op::less ? 1 : 0)};
        return interval{bound.value + (kind == op::greater ? 1 : 0), INT64_MAX};
    }

    /// For a test of one variable with few values.
    bool emit_truth_table(std::size_t root, bool after) {
        std::size_t first = root;
        while (arity(code_.nodes[first].kind) > 0)
            first = arity(code_.nodes[first].kind) == 2 ? code_.nodes[first].left : first - 1;
        std::set<std::size_t> read;
        for (const node& leaf : code_.nodes_of(formula{first, root}))
            if (is_variable(leaf.kind)) read.insert(cell_of(leaf, after));
        if (read.size() != 1) return false;
        const std::size_t cell = *read.begin();
        const domain& values = code_.variables[cell % width_].values;
        if (values.high - values.low >= 63) return false;
        std::vector<std::int64_t> cells(2 * width_);
        std::int64_t table = 0;
        for (cells[cell] = values.high; cells[cell] >= values.low; --cells[cell])
            table = 2 * table + point_evaluator(code_, cells.data(), after)(root);
        emit({opcode::among, cell, 0, values.low, values.high, table});
        return true;
    }

    void emit_test(std::size_t root, bool after = false) {
        stuck_ = stuck_ || !is_known(root, after);
        const node* const leaf = subject_of(root);
        if (const auto range = leaf != nullptr ? range_asked(root) : std::nullopt)
            emit({opcode::within, cell_of(*leaf, after), 0, range->low, range->high});
        else if (!emit_truth_table(root, after)) emit({after ? opcode::holds_after : opcode::holds, 0, root});
    }

    void emit_tests(formula whole, bool after = false) {
        for (const std::size_t root : conjuncts_of(whole)) emit_test(root, after);
    }

    /// An assignment if it has that shape and its target is not yet known, and else a test.
    void emit_effect(std::size_t root) {
        const node* const target = subject_of(root);
        const op kind = code_.nodes[root].kind;
        if (target == nullptr || target->kind != op::next || known_[cell_of(*target, false)] ||
            (is_comparison(kind) && kind != op::equal))
            return emit_test(root);
        const std::size_t cell = cell_of(*target, false);
        const domain& values = code_.variables[slot_in(*target)].values;
        stuck_ = stuck_ || (kind == op::equal && !is_known(root - 1));
        known_[cell] = true;
        if (const auto range = range_asked(root); range && values.contains(range->low))
            return emit({opcode::set, cell, 0, range->low});
        emit(assignment(cell, root - 1, values));
    }

    [[nodiscard]] shortcut::instruction assignment(std::size_t cell, std::size_t root, const domain& values) const {
        const auto is_plain = [](const node& leaf) { return leaf.kind == op::current || leaf.kind == op::next; };
        const node& whole = code_.nodes[root];
        if (is_plain(whole)) return {opcode::add, cell, cell_of(whole, false), values.low, values.high};
        if ((whole.kind == op::add || whole.kind == op::subtract) && is_plain(code_.nodes[whole.left])) {
            const node& right = code_.nodes[root - 1];
            const std::size_t source = cell_of(code_.nodes[whole.left], false);
            const std::int64_t sign = whole.kind == op::add ? 1 : -1;
            if (right.kind == op::number)
                return {opcode::add, cell, source, values.low, values.high, sign * right.value};
            if (is_plain(right))
                return {opcode::add, cell, source, values.low, values.high, 0, cell_of(right, false), sign};
        }
        return {opcode::compute, cell, root, values.low, values.high};
    }

    [[nodiscard]] bool is_given(std::size_t slot, bool primed) const {
        return std::any_of(given_.begin(), given_.end(),
                           [&](const fact& each) { return each.slot == slot && each.primed == primed; });
    }

    void mark_written(std::span<const node> nodes, bool globals_only = false) {
        for (const node& leaf : nodes)
            if (is_primed(leaf.kind) && !(globals_only && code_.variables[slot_in(leaf)].local))
                mark_written(slot_in(leaf));
    }

    void mark_written(std::size_t slot) {
        written_.insert(slot);
        known_[width_ + slot] = is_given(slot, true);
    }

    void begin(const move& made, const command* sent) {
        written_.clear();
        known_.assign(2 * width_, true);
        for (std::size_t slot = 0; slot < width_; ++slot) {
            const variable& each = code_.variables[slot];
            known_[slot] = known_[width_ + slot] = each.remembered || is_given(slot, false);
            if (sent == nullptr && !each.local && (!each.remembered || is_given(slot, true))) mark_written(slot);
        }
        if (sent != nullptr) return mark_written(code_.nodes_of(sent->effect));
        for (const std::size_t r : made.receivers) mark_written(code_.nodes_of(code_.rules[r]), true);
        for (const std::size_t slot : made.frozen) {
            written_.erase(slot);
            known_[width_ + slot] = true;
        }
    }

    shortcut::branch emit_sender(const command* sent) {
        const std::uint32_t first = here();
        for (const fact& each : given_) {
            touched_.insert(each.slot);
            if (!each.primed || written_.contains(each.slot)) continue;
            stuck_ = stuck_ || !known_[each.slot] || code_.variables[each.slot].local;
            emit({opcode::same, width_ + each.slot, each.slot});
        }
        if (sent == nullptr) return {first, here(), here(), true};
        emit_tests(sent->guard);
        std::vector<std::size_t> later;
        for (const std::size_t root : conjuncts_of(sent->effect))
            if (is_known(root)) emit_test(root);
            else later.push_back(root);
        const std::uint32_t middle = here();
        for (const std::size_t root : later) emit_effect(root);
        return {first, middle, here(), true};
    }

    void emit_receiver(const rule& answering, bool assumed) {
        for (std::size_t c = answering.first; c < answering.end; ++c) {
            const command& each = code_.commands[c];
            if (each.assumed != assumed) continue;
            const std::uint32_t first = here();
            emit_tests(each.guard);
            if (assumed) emit_tests(each.effect);
            const std::uint32_t middle = here();
            if (!assumed) {
                for (const node& leaf : code_.nodes_of(each.effect))
                    if (is_primed(leaf.kind) && code_.variables[slot_in(leaf)].local) mark_written(slot_in(leaf));
                for (const std::size_t root : conjuncts_of(each.effect)) emit_effect(root);
            }
            made_.branches.push_back({first, middle, here(), false});
        }
        end_group();
    }

    /// A group that always succeeds and does nothing is dropped.
    void end_group() {
        std::vector<shortcut::branch>& all = made_.branches;
        all.back().last = true;
        if (all.back().first == all.back().end && (all.size() == 1 || all[all.size() - 2].last)) all.pop_back();
    }

    void emit_invariants() {
        const std::uint32_t first = here();
        for (const condition& each : code_.conditions) {
            if (each.use == role::initial) continue;
            const std::span<const node> nodes = code_.nodes_of(each.holds);
            const auto reads = [&](const auto& which) {
                return std::any_of(nodes.begin(), nodes.end(),
                                   [&](const node& leaf) { return is_variable(leaf.kind) && which(slot_in(leaf)); });
            };
            if (reads([&](std::size_t slot) { return !code_.variables[slot].remembered; })) emit_tests(each.holds);
            if (reads([&](std::size_t slot) { return written_.contains(slot); })) emit_tests(each.holds, true);
        }
        made_.branches.push_back({first, first, here(), true});
        end_group();
    }

    void add_option(const move& made, const command* sent) {
        begin(made, sent);
        const shortcut::branch own = emit_sender(sent);
        const auto first_branch = static_cast<std::uint32_t>(made_.branches.size());
        for (const std::size_t r : made.receivers) {
            if (code_.rules[r].assumes) emit_receiver(code_.rules[r], true);
            emit_receiver(code_.rules[r], false);
        }
        emit_invariants();
        for (std::size_t slot = 0; slot < width_; ++slot) {
            const bool known = known_[width_ + slot];
            stuck_ = stuck_ || (code_.variables[slot].kept && !known);
            if (known && written_.contains(slot)) touched_.insert(slot);
        }
        made_.options.push_back({own, first_branch, static_cast<std::uint32_t>(made_.branches.size()),
                                 sent != nullptr ? made.sender : made.receivers[0]});
    }

    const program& code_;
    std::span<const fact> given_;
    std::size_t width_;
    shortcut made_;
    std::vector<bool> known_; ///< By cell.
    std::set<std::size_t> written_;
    std::set<std::size_t> touched_;
    bool stuck_ = false;
};

} // namespace sociable::detail::flat
