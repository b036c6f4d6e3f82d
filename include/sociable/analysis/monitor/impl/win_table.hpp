#pragma once

#include <sociable/bdd/walk.hpp>
#include <sociable/contract/estimate.hpp>
#include <sociable/symbolic/space.hpp>

#include <bit>
#include <map>
#include <vector>

namespace sociable::detail::flat {

/// A set of states as a decision table, which takes several levels of the BDD at a time.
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
        // Going by the layers, and not by the links, lets the processor work out all indices side by side.
        for (std::uint32_t layer = 0; at.layer != answer; ++layer) {
            if (at.layer != layer) continue;
            std::int64_t index = 0;
            for (const piece& each : layers_[layer]) index |= each.of(values[each.slot] - each.low);
            at = links_[at.first + static_cast<std::size_t>(index)];
        }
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
    static constexpr std::uint32_t answer = UINT32_MAX;

    /// The next link is at `first` plus the layer's index. In the layer `answer`, `first` is the answer.
    struct link {
        std::uint32_t first = 0;
        std::uint32_t layer = answer;
    };

    /// Neighbouring bits of one variable, as part of a layer's index.
    struct piece {
        std::size_t slot;
        std::int64_t low;
        int shift;
        int count = 1;
        int place = 0;
        std::int64_t mask = 0;

        [[nodiscard]] std::int64_t of(std::int64_t bits) const { return (bits >> shift & mask) << place; }
    };

    /// Where the bit of a BDD level is found.
    struct origin {
        std::uint32_t layer = answer;
        std::size_t piece = 0;
        int bit = 0;
    };

    /// By level. Each variable's bits come highest first, so those within a layer are neighbours.
    std::map<int, origin> make_layers(const space& states, const bdd_graph& graph) {
        const int most_bits = graph.nodes.size() > 100'000 ? 3 : 6;
        std::map<int, origin> origins;
        for (const bdd_graph::node& each : std::span(graph.nodes).subspan(2)) origins[each.level];
        int bits = most_bits;
        for (auto& [level, found] : origins) {
            if (bits++ == most_bits) {
                layers_.emplace_back();
                bits = 1;
            }
            std::vector<piece>& pieces = layers_.back();
            const std::size_t slot = states.owner_of(level);
            const std::span<const int> levels = states.at(slot).levels;
            const auto bit = static_cast<int>(std::find(levels.begin(), levels.end(), level) - levels.begin());
            std::size_t own = 0;
            while (own < pieces.size() && (pieces[own].slot != slot || pieces[own].shift != bit + 1)) ++own;
            if (own == pieces.size()) pieces.push_back({slot, lows_[slot], bit});
            else pieces[own] = {slot, lows_[slot], bit, pieces[own].count + 1};
            found = {static_cast<std::uint32_t>(layers_.size() - 1), own, bit};
        }
        for (std::vector<piece>& pieces : layers_) {
            int place = 0;
            for (piece& each : pieces) {
                each.place = std::exchange(place, place + each.count);
                each.mask = (std::int64_t{1} << each.count) - 1;
            }
        }
        return origins;
    }

    [[nodiscard]] std::uint32_t indices_in(std::uint32_t layer) const {
        return 1U << (layers_[layer].back().place + layers_[layer].back().count);
    }

    void copy(const space& states, const bdd_graph& graph) {
        const std::map<int, origin> by_level = make_layers(states, graph);
        std::vector<origin> origins(graph.nodes.size());
        for (std::size_t at = 2; at < origins.size(); ++at) origins[at] = by_level.at(graph.nodes[at].level);
        std::vector<link> made(graph.nodes.size());
        made[1].first = 1;
        std::vector<std::uint32_t> pending;
        const auto link_to = [&](std::uint32_t at) {
            if (made[at].layer != origins[at].layer) {
                made[at] = {static_cast<std::uint32_t>(links_.size()), origins[at].layer};
                links_.resize(links_.size() + indices_in(made[at].layer));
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
            for (std::uint32_t index = 0; index < indices_in(own.layer); ++index) {
                std::uint32_t at = from;
                while (origins[at].layer == own.layer) {
                    const bool set =
                        (layers_[own.layer][origins[at].piece].of(std::int64_t{1} << origins[at].bit) & index) != 0;
                    at = set ? graph.nodes[at].high : graph.nodes[at].low;
                }
                const link target = link_to(at);
                links_[own.first + index] = target;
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
            if (at.layer == answer) {
                (at.first != 0 ? found.members : found.others) = true;
            } else if (!work.seen[at.first]) {
                work.seen[at.first] = true;
                std::int64_t fixed = 0;
                std::int64_t value = 0;
                for (const piece& each : layers_[at.layer]) {
                    fixed |= each.of(~free_bits(each.slot, box[each.slot]));
                    value |= each.of(box[each.slot].low - each.low);
                }
                for (std::uint32_t index = 0; index < indices_in(at.layer); ++index)
                    if (((value ^ index) & fixed) == 0) work.pending[waiting++] = at.first + index;
            }
            if (waiting == 0) return found;
        }
    }

    std::vector<std::int64_t> lows_;
    std::vector<bool> matters_;
    std::vector<std::vector<piece>> layers_;
    std::vector<link> links_;
    link root_;
};

} // namespace sociable::detail::flat
