#pragma once

#include <sociable/bdd/walk.hpp>
#include <sociable/contract/estimate.hpp>
#include <sociable/symbolic/space.hpp>

#include <bit>
#include <vector>

namespace sociable::detail::flat {

/// A set of states as a decision table, which looks at up to four bits of one variable at a time.
class win_table {
public:
    win_table() = default;

    /// Needs an open session.
    win_table(const space& states, bdd members) : lows_(states.variables().size()), matters_(lows_.size()) {
        for (std::size_t slot = 0; slot < lows_.size(); ++slot) {
            lows_[slot] = states.at(slot).low;
            // A variable on which the set depends only by its unused bit patterns need not be known.
            const bdd any_value = exists(members, states.cube_of({slot}));
            matters_[slot] = (any_value & states.at(slot).in_domain()) != members;
            if (!matters_[slot]) members = any_value;
        }
        copy(states, graph_of(members));
    }

    [[nodiscard]] bool depends_on(std::size_t slot) const { return matters_[slot]; }

    [[nodiscard]] bool contains(const std::int64_t* values) const {
        link at = root_;
        while (at.mask != 0)
            at =
                links_[at.first + (static_cast<std::uint64_t>(values[at.slot] - lows_[at.slot]) >> at.shift & at.mask)];
        return at.first != 0;
    }

    /// What a box holds.
    struct mixture {
        bool members = false;
        bool others = false;
    };

    /// Working space for `survey`, which then allocates nothing.
    struct notes {
        std::vector<bool> seen;
        std::vector<std::uint32_t> pending;
    };
    [[nodiscard]] notes make_notes() const {
        return {std::vector<bool>(links_.size()), std::vector<std::uint32_t>(links_.size())};
    }

    /// Beyond the budget, a box counts as holding both. The box is changed meanwhile, and put back.
    void survey(interval* box, notes& work, mixture& found, int& budget) const {
        const mixture around = survey_aligned(box, work);
        std::size_t slot = 0;
        while (slot < lows_.size() && (!matters_[slot] || is_aligned(slot, box[slot]))) ++slot;
        if (around.members != around.others || slot == lows_.size() || --budget < 0) {
            found = {found.members || around.members, found.others || around.others};
            return;
        }
        const interval whole = box[slot];
        const std::int64_t middle = lows_[slot] + ((whole.low - lows_[slot]) | free_bits(slot, whole) >> 1);
        for (const interval half : {interval{whole.low, middle}, interval{middle + 1, whole.high}}) {
            box[slot] = half;
            if (!found.members || !found.others) survey(box, work, found, budget);
        }
        box[slot] = whole;
    }

private:
    /// The next link is `first` plus some bits of a variable. Without a mask, `first` is the answer.
    struct link {
        std::uint32_t first = 0;
        std::uint32_t slot : 22 = 0;
        std::uint32_t shift : 6 = 0;
        std::uint32_t mask : 4 = 0;
    };

    static link link_for(const space& states, int level, std::size_t first) {
        const std::size_t slot = states.owner_of(level);
        const std::span<const int> levels = states.at(slot).levels;
        const auto top = static_cast<std::size_t>(std::find(levels.begin(), levels.end(), level) - levels.begin());
        std::size_t shift = top;
        while (shift > 0 && top - shift < 3 && levels[shift - 1] == levels[shift] + 2) --shift;
        return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(slot) & 0x3fffffU,
                static_cast<std::uint32_t>(shift) & 63U, ((2U << (top - shift)) - 1) & 15U};
    }

    void copy(const space& states, const bdd_graph& graph) {
        std::vector<link> made(graph.nodes.size());
        made[1].first = 1;
        std::vector<std::uint32_t> pending;
        const auto link_to = [&](std::uint32_t at) {
            if (at >= 2 && made[at].mask == 0) {
                made[at] = link_for(states, graph.nodes[at].level, links_.size());
                links_.resize(links_.size() + made[at].mask + 1);
                pending.push_back(at);
            }
            return made[at];
        };
        root_ = link_to(graph.root);
        while (!pending.empty()) {
            poll_limits();
            const std::uint32_t from = pending.back();
            pending.pop_back();
            const link own = made[from];
            for (std::uint32_t bits = 0; bits <= own.mask; ++bits) {
                std::uint32_t at = from;
                int level = graph.nodes[from].level;
                for (std::uint32_t bit = (own.mask + 1U) / 2; bit != 0; bit /= 2, level += 2)
                    if (graph.nodes[at].level == level)
                        at = (bits & bit) != 0 ? graph.nodes[at].high : graph.nodes[at].low;
                const link target = link_to(at);
                links_[own.first + bits] = target;
            }
        }
    }

    /// The low bits in which the values of the interval differ.
    [[nodiscard]] std::int64_t free_bits(std::size_t slot, interval range) const {
        const auto differing = static_cast<std::uint64_t>((range.low - lows_[slot]) ^ (range.high - lows_[slot]));
        return static_cast<std::int64_t>((std::uint64_t{1} << std::bit_width(differing)) - 1);
    }

    [[nodiscard]] bool is_aligned(std::size_t slot, interval range) const {
        return range.high - range.low == free_bits(slot, range);
    }

    /// Of the least box around this one in which each interval is all values of some low bits.
    mixture survey_aligned(const interval* box, notes& work) const {
        mixture found;
        std::fill(work.seen.begin(), work.seen.end(), false);
        std::size_t waiting = 0;
        for (link at = root_;; at = links_[work.pending[--waiting]]) {
            if (at.mask == 0) {
                (at.first != 0 ? found.members : found.others) = true;
            } else if (!work.seen[at.first]) {
                work.seen[at.first] = true;
                const std::int64_t fixed = ~free_bits(at.slot, box[at.slot]) >> at.shift & at.mask;
                const std::int64_t value = (box[at.slot].low - lows_[at.slot]) >> at.shift;
                for (std::uint32_t bits = 0; bits <= at.mask; ++bits)
                    if (((value ^ bits) & fixed) == 0) work.pending[waiting++] = at.first + bits;
            }
            if (waiting == 0) return found;
        }
    }

    std::vector<std::int64_t> lows_;
    std::vector<bool> matters_;
    std::vector<link> links_;
    link root_;
};

} // namespace sociable::detail::flat
