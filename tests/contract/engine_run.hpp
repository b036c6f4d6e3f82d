#pragma once

#include <sociable/sociable.hpp>

#include <algorithm>
#include <map>
#include <random>
#include <set>

/// The states that the symbolic engine finds possible after some steps. It assumes, as contracts and monitors do,
/// that the environment may idle unseen, and that an input changes no history global but those named.
class engine_run {
public:
    struct value {
        std::string name;
        bool primed;
        std::int64_t is;
    };
    struct action {
        sociable::step_kind kind;
        std::string name = {};
        std::vector<value> values = {};
        std::vector<std::string> unchanged = {};
    };

    explicit engine_run(const sociable::system& whole) : whole_(whole) {
        for (const sociable::state& each : sociable::valid_states(whole)) {
            numbers_.emplace(to_string(each), all_.size());
            all_.push_back(each);
        }
        for (const sociable::state& each : sociable::initial_states(whole)) initial_.insert(number_of(each));
        restart();
    }

    void restart() { possible_ = initial_; }
    [[nodiscard]] const std::vector<sociable::state>& valid() const { return all_; }
    /// Numbers among `valid()`.
    [[nodiscard]] const std::set<std::size_t>& possible() const { return possible_; }

    std::set<std::size_t> with_idling(std::set<std::size_t> states) {
        for (const std::size_t from : std::set(states))
            for (const auto& [step, after] : steps_from(from))
                if (step.kind == sociable::step_kind::idle) states.insert(after);
        return states;
    }

    /// False, with nothing changed, if the engine allows no such run.
    bool take(const action& asked, std::int64_t times = 1) {
        std::set<std::size_t> states = possible_;
        for (std::int64_t i = 0; i < times; ++i) states = successors(states, asked);
        if (!states.empty()) possible_ = states;
        return !states.empty();
    }

    /// The states before and after some move of that action, if there is any.
    std::optional<std::pair<sociable::state, sociable::state>> sample(const action& asked, std::mt19937& random) {
        std::vector<std::pair<std::size_t, std::size_t>> found;
        for (const std::size_t from : with_idling(possible_))
            for (const auto& [step, after] : steps_from(from))
                if (step.kind == asked.kind && step.action == asked.name) found.emplace_back(from, after);
        if (found.empty()) return std::nullopt;
        const auto [from, after] = found[random() % found.size()];
        return std::pair(all_[from], all_[after]);
    }

private:
    [[nodiscard]] std::size_t number_of(const sociable::state& one) const { return numbers_.at(to_string(one)); }

    const std::vector<std::pair<sociable::step, std::size_t>>& steps_from(std::size_t from) {
        const auto [known, is_new] = steps_.try_emplace(from);
        if (is_new)
            for (const sociable::step& each : sociable::enabled_steps(whole_, all_[from], all_.size()))
                known->second.emplace_back(each, number_of(each.after));
        return known->second;
    }

    [[nodiscard]] bool fits(const action& asked, std::size_t from, std::size_t after) const {
        const auto holds = [&](const value& each) {
            return all_[each.primed ? after : from].value(each.name) == each.is;
        };
        const auto stays = [&](const std::string& name) { return all_[from].value(name) == all_[after].value(name); };
        return std::all_of(asked.values.begin(), asked.values.end(), holds) &&
               std::all_of(asked.unchanged.begin(), asked.unchanged.end(), stays);
    }

    std::set<std::size_t> successors(const std::set<std::size_t>& states, const action& asked) {
        std::set<std::size_t> found;
        for (const std::size_t from : with_idling(states)) {
            if (asked.kind == sociable::step_kind::idle && fits(asked, from, from)) found.insert(from);
            for (const auto& [step, after] : steps_from(from))
                if (step.kind == asked.kind && step.action == asked.name && fits(asked, from, after))
                    found.insert(after);
        }
        return found;
    }

    sociable::system whole_;
    std::vector<sociable::state> all_;
    std::map<std::string, std::size_t> numbers_;
    std::map<std::size_t, std::vector<std::pair<sociable::step, std::size_t>>> steps_;
    std::set<std::size_t> initial_;
    std::set<std::size_t> possible_;
};

inline sociable::step_kind step_kind_of(sociable::detail::rule_kind kind) {
    if (kind == sociable::detail::rule_kind::input) return sociable::step_kind::input;
    return kind == sociable::detail::rule_kind::output ? sociable::step_kind::output : sociable::step_kind::local;
}

/// Whether the rule mentions the variable's next value.
inline bool primes(const sociable::detail::rule& each, std::string_view name) {
    for (const auto* commands : {&each.assumptions, &each.commands})
        for (const auto& command : *commands)
            for (const auto* terms : {&command.guard, &command.command})
                for (const auto& term : *terms)
                    if (is_primed(term.kind) && term.variable->full_name() == name) return true;
    return false;
}
