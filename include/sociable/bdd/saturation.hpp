#pragma once

#include <sociable/bdd/image.hpp>

#include <map>

namespace sociable::detail {

/// Many separate relations as one, grouped by the first level that each touches.
class relation_set {
public:
    relation_set() = default;

    explicit relation_set(std::span<const relation> relations) {
        const session open;
        // Relations that write the same bits from the same level down cost less as one.
        std::map<int, std::vector<relation>> by_top;
        std::map<std::pair<int, int>, std::size_t> positions;
        for (const relation& each : relations) {
            if (each.pairs.is_false()) continue;
            const int top = (std::min)(each.pairs.top(), each.written.top()) & ~1;
            std::vector<relation>& alike = by_top[top];
            const auto [at, is_new] = positions.try_emplace({top, each.written.node()}, alike.size());
            if (is_new) alike.push_back(each);
            else alike[at->second].pairs |= each.pairs;
        }
        for (auto& [top, members] : by_top) groups_.push_back({top, std::move(members)});
    }

    /// The image under any one relation. Each is applied to the nodes at its own level, so that the levels above
    /// are walked once for all.
    [[nodiscard]] bdd image(direction way, const bdd& states) const {
        const session open;
        if (way == direction::forward) return bdd::from_node(run<direction::forward>(*this).step(states.node(), 0));
        return bdd::from_node(run<direction::backward>(*this).step(states.node(), 0));
    }

    /// The least set that holds `start & within`, and all of its own image that lies in `within`. By saturation:
    /// the levels below a group are brought to their fixpoint before it is applied, and again after each round.
    [[nodiscard]] bdd closure(direction way, const bdd& start, const bdd& within = bdd(true)) const {
        const session open;
        const bdd first = start & within;
        if (way == direction::forward)
            return bdd::from_node(run<direction::forward>(*this).saturate(first.node(), within.node(), 0));
        return bdd::from_node(run<direction::backward>(*this).saturate(first.node(), within.node(), 0));
    }

private:
    friend class saturated_path;

    struct group {
        int top;
        std::vector<relation> members;
    };

    template <direction Way>
    class run {
    public:
        explicit run(const relation_set& set)
            : groups_(set.groups_), first_tag_(state_.saturation_memo.fresh_tags(groups_.size())) {}

        int step(int states, std::size_t index) {
            if (states == 0 || index == groups_.size()) return 0;
            if (const int known = state_.saturation_memo.find(states, 0, tag(index)); known != memo_table::miss)
                return known;
            const int top = (std::min)(raw::level(states), groups_[index].top);
            raw::frame keep(state_);
            int result = 0;
            if (top < groups_[index].top) {
                const int low = keep(step(raw::low(states), index));
                result = raw::make(top, low, keep(step(raw::high(states), index)));
            } else {
                result = keep(step(states, index + 1));
                for (const relation& each : groups_[index].members)
                    result = keep(raw::unite(state_, result, keep(fire(states, each))));
            }
            return state_.saturation_memo.store(states, 0, tag(index), result);
        }

        int saturate(int states, int within, std::size_t index) {
            if (states == 0 || states == within || index == groups_.size()) return states;
            if (const int known = state_.saturation_memo.find(states, within, tag(index)); known != memo_table::miss)
                return known;
            const int top = (std::min)({raw::level(states), raw::level(within), groups_[index].top});
            raw::frame keep(state_);
            int result = 0;
            if (top < groups_[index].top) {
                const auto [states0, states1] = raw::branches(states, top);
                const auto [within0, within1] = raw::branches(within, top);
                const int low = keep(saturate(states0, within0, index));
                result = raw::remake(top, low, keep(saturate(states1, within1, index)), states);
            } else {
                result = exhaust(states, within, index);
            }
            state_.saturation_memo.store(result, within, tag(index), result);
            return state_.saturation_memo.store(states, within, tag(index), result);
        }

    private:
        static constexpr int most_whole_rounds = 16;

        /// Applies one group, round by round, until nothing new comes of it.
        int exhaust(int states, int within, std::size_t index) {
            raw::frame keep(state_);
            const std::size_t root = state_.roots.size();
            int result = keep(saturate(states, within, index + 1));
            for (int rounds = 0; result != within; ++rounds) {
                if (rounds == most_whole_rounds) return exhaust_by_frontier(result, within, index);
                const int more = round(result, within, index);
                if (more == result) break;
                state_.roots[root] = more;
                result = state_.roots[root] = saturate(more, within, index + 1);
            }
            return result;
        }

        /// The same from the newest states alone. Where rounds are many, as with clocks, each adds few.
        int exhaust_by_frontier(int states, int within, std::size_t index) {
            raw::frame keep_both(state_);
            const std::size_t root = state_.roots.size();
            keep_both(states);
            for (int frontier = keep_both(states); frontier != 0;) {
                raw::frame keep(state_);
                const int found = keep(raw::subtract(state_, keep(round(frontier, within, index)), states));
                frontier = state_.roots[root + 1] =
                    raw::subtract(state_, keep(saturate(found, within, index + 1)), states);
                states = state_.roots[root] = raw::unite(state_, states, frontier);
            }
            return states;
        }

        /// Applies each member of a group once, to all that has been found so far.
        int round(int states, int within, std::size_t index) {
            raw::frame keep_result(state_);
            const std::size_t root = state_.roots.size();
            keep_result(states);
            for (const relation& each : groups_[index].members) {
                raw::frame keep(state_);
                const int found = keep(raw::intersect(state_, keep(fire(states, each)), within));
                states = state_.roots[root] = raw::unite(state_, states, found);
            }
            return states;
        }

        int fire(int states, const relation& move) {
            return raw::image<Way>(state_, states, move.pairs.node(), move.written.node());
        }

        [[nodiscard]] std::uint32_t tag(std::size_t index) const {
            return first_tag_ + static_cast<std::uint32_t>(index);
        }

        kernel& state_ = kernel::get();
        const std::vector<group>& groups_;
        std::uint32_t first_tag_;
    };

    std::vector<group> groups_;
};

} // namespace sociable::detail
