#pragma once

#include <sociable/bdd/kernel.hpp>

namespace sociable::detail {

/// Holds the one lock on BuDDy. It nests.
class kernel_lock {
public:
    kernel_lock() {
        if (depth == 0) kernel::get().mutex.lock();
        ++depth;
    }
    kernel_lock(const kernel_lock&) = delete;
    kernel_lock& operator=(const kernel_lock&) = delete;
    ~kernel_lock() {
        if (--depth == 0) kernel::get().mutex.unlock();
    }

private:
    static inline thread_local int depth = 0;
};

/// The right to use BDDs. Every operation opens one, which is cheap inside another; so each public function opens
/// one first. `activity` completes "while ..." in the message of a limit.
class session {
public:
    explicit session(const char* activity = nullptr) : naming_(activity) {
        if (inside_progress_callback) raise(usage_error("a progress callback must not ask the library anything"));
        if (depth == 0) {
            check_time_and_cancellation(0);
            kernel::get().enter();
        }
        ++depth;
    }
    session(const session&) = delete;
    session& operator=(const session&) = delete;
    ~session() {
        if (--depth == 0) kernel::get().leave();
    }

    [[nodiscard]] static bool is_open() { return depth > 0; }

private:
    class naming {
    public:
        explicit naming(const char* activity) {
            if (activity != nullptr) current_activity = activity;
        }
        naming(const naming&) = delete;
        naming& operator=(const naming&) = delete;
        ~naming() { current_activity = outer_; }

    private:
        const char* outer_ = current_activity;
    };

    static inline thread_local int depth = 0;
    kernel_lock lock_;
    naming naming_;
};

/// For long loops that make no BDD operation. Needs an open session.
inline void poll_limits() { kernel::get().poll(); }

/// Levels 0 to `count` - 1 may be used afterwards. Throws `limit_error` past `kernel::most_levels`.
inline void reserve_levels(int count) {
    const session open;
    kernel::get().reserve_levels(count);
}

} // namespace sociable::detail
