#pragma once

// Periodic tasks on one processor, which serves one at a time and does not preempt.

#include <sociable/sociable.hpp>

#include <string>

namespace tasks {

namespace si = sociable;
using si::next;

enum class job { done, ready, running };

constexpr auto status = si::enumeration<"status", job>;
constexpr auto since_release = si::clock<"since_release">;
constexpr auto since_start = si::clock<"since_start">;
constexpr auto busy = si::boolean<"busy">;

/// The scheduler is the environment: it must start each job early enough for it to finish within its period.
inline si::model task(const std::string& name, int period, int duration) {
    return si::module(
        name, si::locals(status, since_release, since_start),
        si::initial(status == job::ready && since_release == 0 && since_start == 0),
        si::input_invariant(si::implies(status == job::ready, since_release <= period - duration)),
        si::output_invariant(si::implies(status == job::running, since_start <= duration)),
        si::output_invariant(si::implies(status == job::done, since_release <= period)),
        si::input("start_" + name, status == job::ready && since_release <= period - duration >>=
                                   next(status) == job::running && next(since_start) == 0),
        si::output("finish_" + name, status == job::running && since_start == duration >>= next(status) == job::done),
        si::local("release", status == job::done && since_release >= period >>=
                             next(status) == job::ready && next(since_release) == 0));
}

constexpr auto processor =
    si::module<"Processor">(si::locals(busy), si::initial(!busy), si::input<"start_*">(!busy >>= next(busy)),
                            si::input<"finish_*">(!next(busy)));

/// Closed, or the scheduler could free the processor by claiming that some other task had finished.
inline si::system on_one_processor(const si::model& first, const si::model& second) {
    return si::close(si::compose(processor, first, second), "finish_*");
}

} // namespace tasks
