#pragma once

#include <sociable/contract.hpp>

#include <mutex>
#include <utility>

namespace sociable {

/// A contract for several threads: each step holds a lock. So does the policy, which must not use the contract.
template <class Contract, class Mutex = std::mutex>
    requires requires { Contract::specification; }
class locked : public detail::flat::step_words<locked<Contract, Mutex>> {
public:
    locked(call_site site = call_site::here()) : inner_(site) {}
    explicit locked(Contract started) : inner_(std::move(started)) {}

    /// Calls `use(contract)` under the lock: for questions, for time, or for several steps at once.
    template <std::invocable<Contract&> Use>
    auto with(Use&& use) {
        if constexpr (Contract::checks) {
            const std::lock_guard<Mutex> held(mutex_);
            return std::forward<Use>(use)(inner_);
        } else {
            return std::forward<Use>(use)(inner_);
        }
    }

    /// Not for users.
    template <class Action, class Values>
    bool detail_step(Action action, const Values& values, call_site site) {
        return with([&](Contract& inner) { return inner.detail_step(action, values, site); });
    }

private:
    struct no_mutex {};

    [[no_unique_address]] Contract inner_;
    [[no_unique_address]] std::conditional_t<Contract::checks, Mutex, no_mutex> mutex_;
};

template <const auto& Module, class Policy = on_violation::throws>
using locked_contract = locked<contract<Module, Policy>>;

} // namespace sociable
