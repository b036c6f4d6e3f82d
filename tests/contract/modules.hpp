#pragma once

#include <sociable/contract.hpp>

namespace specimens {

namespace si = sociable;
using si::next;

enum class position { closed = 2, opening = 5, open = 9 };
inline constexpr auto at = si::enumeration<"at", position>;

inline constexpr int line_of_open = __LINE__ + 3;
inline constexpr auto door = si::module<"Door">( //
    si::locals(at), si::initial(at == position::closed),
    si::input<"open">(at == position::closed >>= next(at) == position::opening),
    si::output<"opened">(at == position::opening >>= next(at) == position::open),
    si::input<"close">(at == position::open >>= next(at) == position::closed));

/// A payload, a remembered global, wildcards and the ends of a range.
inline constexpr auto level = si::integer<"level", -2, 5>;
inline constexpr auto amount = si::integer<"amount", 0, 3>;
inline constexpr auto siren = si::boolean<"siren">;
inline constexpr auto tank = si::module<"Tank">(
    si::locals(level), si::stateless(amount), si::initial(level == 0 && !siren),
    si::input<"fill">(si::assume(next(amount) > 0), next(level) == level + next(amount)),
    si::input<"cmd_*">(level > 0 >>= next(level) == level - 1, level == 0),
    si::input<"cmd_reset_*">(si::assume(!next(siren), level > 3 >>= next(siren)), next(level) == 0),
    si::input<"cmd_reset_hard">(next(level) == -2),
    si::output<"drain">(next(level) == level - next(amount) && next(amount) != 0),
    si::output<"warn">(level >= 4 && !siren >>= next(siren)), si::local<"leak">(next(level) == level - 1));

/// Outcomes that cannot be seen, commands that are no assignments, and rules that share a name.
inline constexpr auto face = si::integer<"face", 0, 6>;
inline constexpr auto lucky = si::boolean<"lucky">;
inline constexpr auto shown = si::integer<"shown", 0, 6>;
inline constexpr auto die = si::module<"Die">(
    si::locals(face, lucky), si::initial(face <= 1 && shown == 0),
    si::local<"roll">(si::nondet(face) && next(face) != 0), si::local<"roll">(face == 0 >>= next(lucky)),
    si::output<"even">(face % 2 == 0 && face > 0), si::output<"odd">(face % 2 == 1 >>= next(lucky) || next(face) == 1),
    si::output<"show">(next(shown) >= face && next(shown) - face <= 1, lucky >>= 6 == next(shown)),
    si::input<"bump">(lucky >>= next(face) == face + 1 && !next(lucky), face < 3));

/// Division by zero, negative operands, and assignments that read earlier ones.
inline constexpr auto a = si::integer<"a", -4, 4>;
inline constexpr auto b = si::integer<"b", -2, 2>;
inline constexpr auto k = si::integer<"k", -2, 2>;
inline constexpr auto divider = si::module<"Divider">(
    si::locals(a, b), si::stateless(k), si::initial(a == 4 && b == 0),
    si::input<"divide">(next(a) == a / next(k) && next(b) == next(a) % 3),
    si::input<"load">(next(a) == next(k) * 2 - b && next(b) == -next(k)),
    si::input<"test">(a / b > 0 >>= next(b) == 0, !(a % b == 0) >>= next(b) == b + 1),
    si::output<"root">(next(a) * next(a) == si::natural(a), si::implies(k > 0, a / k != 1) >>= next(b) == k),
    si::output<"rest">(next(k) == a % b && next(a) == a + next(k)));

/// Both invariants, each already in normal form.
inline constexpr auto low = si::integer<"low", 0, 3>;
inline constexpr auto high = si::integer<"high", 0, 3>;
inline constexpr auto load = si::integer<"load", 0, 4>;
inline constexpr auto scales = si::module<"Scales">(
    si::locals(low, high), si::stateless(load), si::initial(low == 0 && high == 0),
    si::input_invariant(load <= low + 1), si::input_invariant(low != 3 || load != 0), si::output_invariant(high != 2),
    si::input<"up">(next(low) == low + 1), si::input<"down">(next(low) == low - 1),
    si::output<"grow">(next(high) == high + 1, load > 1 >>= next(high) == high + 2),
    si::output<"clear">(next(high) == 0), si::output<"ping">());

/// A deadline for each side, and a second clock that nobody sets at the start.
inline constexpr auto phase = si::integer<"phase", 0, 2>;
inline constexpr auto timer = si::clock<"timer">;
inline constexpr auto age = si::clock<"age">;
inline constexpr auto server = si::module<"Server">(
    si::locals(phase, timer, age), si::initial(phase == 0 && timer == 0),
    si::output_invariant(si::implies(phase == 1, timer <= 5)), si::input_invariant(si::implies(phase == 2, 3 > timer)),
    si::input<"ask">(phase == 0 >>= next(phase) == 1 && next(timer) == 0),
    si::output<"answer">(phase == 1 && timer >= 2 >>= next(phase) == 2 && next(timer) <= 1),
    si::input<"thank">(phase == 2 >>= next(phase) == 0), si::local<"tidy">(age > 3 && phase == 0 >>= next(age) == 0));

} // namespace specimens
