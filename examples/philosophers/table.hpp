#pragma once

// Dining philosophers at a round table, built in a loop. A fork is a global that is true while it lies free.

#include <sociable/sociable.hpp>

#include <string>
#include <vector>

namespace dining {

namespace si = sociable;
using si::next;

enum class activity { thinking, hungry, holds_left, holds_right, eating, left_is_down, right_is_down };

constexpr auto doing = si::enumeration<"doing", activity>;
constexpr auto left = si::boolean<"left">;
constexpr auto right = si::boolean<"right">;

// clang-format off
constexpr auto philosopher = si::module<"Philosopher">(
    si::locals(doing), si::initial(doing == activity::thinking && left && right),
    si::local<"get_hungry">(doing == activity::thinking >>= next(doing) == activity::hungry),
    si::output<"left_taken">(
        doing == activity::hungry && left       >>= next(doing) == activity::holds_left && !next(left),
        doing == activity::holds_right && left  >>= next(doing) == activity::eating && !next(left)),
    si::output<"right_taken">(
        doing == activity::hungry && right      >>= next(doing) == activity::holds_right && !next(right),
        doing == activity::holds_left && right  >>= next(doing) == activity::eating && !next(right)),
    si::output<"left_returned">(
        doing == activity::eating               >>= next(doing) == activity::left_is_down && next(left),
        doing == activity::right_is_down        >>= next(doing) == activity::thinking && next(left)),
    si::output<"right_returned">(
        doing == activity::eating               >>= next(doing) == activity::right_is_down && next(right),
        doing == activity::left_is_down         >>= next(doing) == activity::thinking && next(right)),
    si::input<"left_*">(), si::input<"right_*">());
// clang-format on

inline std::string fork_name(int number) { return "fork" + std::to_string(number); }

inline std::vector<si::model> table_of(int seats) {
    const si::model pattern = philosopher;
    std::vector<si::model> seated;
    for (int seat = 0; seat < seats; ++seat) {
        const std::string own = fork_name(seat);
        const std::string neighbours = fork_name((seat + 1) % seats);
        seated.push_back(si::instance(
            "Philosopher" + std::to_string(seat), pattern, si::rename_variable(left, si::make_boolean(own)),
            si::rename_variable(right, si::make_boolean(neighbours)), si::rename_action("left_*", own + "_*"),
            si::rename_action("right_*", neighbours + "_*")));
    }
    return seated;
}

/// Nobody but the philosophers touches the forks.
inline si::system dinner_for(int seats) { return si::close(si::compose(table_of(seats)), "*"); }

} // namespace dining
