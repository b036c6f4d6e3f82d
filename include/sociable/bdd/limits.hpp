#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

namespace sociable {

/// Stops computations from another thread or from a signal handler. Copies share one flag.
class cancellation {
public:
    void cancel() const noexcept { flag_->store(true); }
    [[nodiscard]] bool cancelled() const noexcept { return flag_->load(); }

private:
    std::shared_ptr<std::atomic<bool>> flag_ = std::make_shared<std::atomic<bool>>(false);
};

struct progress {
    std::string_view activity;             ///< Such as "computing the reachable states".
    std::size_t nodes = 0;                 ///< BDD nodes in the table, garbage included.
    std::chrono::nanoseconds elapsed = {}; ///< Since the `limit_scope` began.
};

/// Reaching one of these throws `limit_error`. Nodes and memory count all BDDs of the process.
struct limits {
    std::optional<std::size_t> max_nodes = {};
    std::optional<std::size_t> max_memory = {}; ///< Bytes, for BDD nodes and their caches.
    std::optional<std::chrono::nanoseconds> timeout = {};
    std::optional<cancellation> cancel = {};
    /// Called on the computing thread. It may throw, but must not ask the library anything.
    std::function<void(const progress&)> on_progress = {};
    std::chrono::nanoseconds progress_interval = std::chrono::milliseconds(100);
};

namespace detail {

struct active_limits {
    limits given;
    std::chrono::steady_clock::time_point start;
    std::chrono::steady_clock::time_point last_report;
    active_limits* outer;
};

inline thread_local active_limits* innermost_limits = nullptr;

} // namespace detail

/// Applies limits to all that this thread computes while the scope lives, beside those of enclosing scopes. The
/// timeout counts from here.
class limit_scope {
public:
    explicit limit_scope(limits given)
        : active_{std::move(given), std::chrono::steady_clock::now(), std::chrono::steady_clock::now(),
                  detail::innermost_limits} {
        detail::innermost_limits = &active_;
    }
    limit_scope(const limit_scope&) = delete;
    limit_scope& operator=(const limit_scope&) = delete;
    ~limit_scope() {
        // Scopes on the heap need not end in the reverse of their order.
        detail::active_limits** link = &detail::innermost_limits;
        while (*link != nullptr && *link != &active_) link = &(*link)->outer;
        if (*link != nullptr) *link = active_.outer;
    }

private:
    mutable detail::active_limits active_;
};

} // namespace sociable
