#pragma once

#include <sociable/pictures.hpp>

#include <string>

namespace pictured {

namespace si = sociable;
using si::next;

enum class door { shut, opening, open };

inline constexpr auto leaf = si::enumeration<"leaf", door>;
inline constexpr auto floor = si::integer<"floor", 0, 2>;
inline constexpr auto called = si::boolean<"called">;
inline constexpr auto moving = si::boolean<"moving">;

inline si::model lift_door() {
    return si::module<"Door">(si::locals(leaf), si::initial(leaf == door::shut),
                              si::input<"arrive">(leaf == door::shut >>= next(leaf) == door::opening),
                              si::local<"slide">(leaf == door::opening >>= next(leaf) == door::open),
                              si::output<"closed">(leaf == door::open >>= next(leaf) == door::shut));
}

/// A hasty cabin arrives again without waiting for the door.
inline si::model cabin(bool hasty) {
    const si::condition may_leave = hasty ? si::condition(true) : si::condition(!moving);
    return si::module("Cabin", si::locals(floor, called, moving), si::initial(floor == 0 && !called && !moving),
                      si::input("call", next(called)), si::input("closed", !next(moving)),
                      si::output("arrive", called && may_leave >>= next(floor) == (floor + 1) % 3 && next(moving)));
}

/// Rings two ticks after it is set.
inline si::model timer() {
    constexpr auto set = si::boolean<"set">;
    constexpr auto elapsed = si::clock<"elapsed">;
    return si::module<"Timer">(si::locals(set, elapsed), si::initial(!set && elapsed == 0),
                               si::output_invariant(!set || elapsed <= 2),
                               si::input<"start">(!set >>= next(set) && next(elapsed) == 0),
                               si::output<"ring">(set && elapsed == 2 >>= !next(set)));
}

/// Each station passes a baton to the next.
inline si::system relay(int stations) {
    const auto holds = si::make_boolean("holds");
    std::vector<si::model> all;
    all.reserve(static_cast<std::size_t>(stations));
    for (int i = 0; i < stations; ++i)
        all.push_back(si::module("Station" + std::to_string(i), si::locals(holds), si::initial(holds == (i == 0)),
                                 si::input("pass" + std::to_string((i + stations - 1) % stations), next(holds)),
                                 si::output("pass" + std::to_string(i), holds >>= !next(holds))));
    return si::close(si::compose(all), "*");
}

} // namespace pictured
