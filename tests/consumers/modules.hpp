#pragma once

#ifdef WITH_SINGLE_HEADER
#include <sociable.hpp>
#else
#include <sociable/dsl.hpp>
#endif

namespace si = sociable;

inline constexpr auto full = si::boolean<"full">;
inline constexpr auto tray =
    si::module<"Tray">(si::locals(full), si::initial(!full), si::input<"put">(!full >>= si::next(full)));

/// Comes from the other source file.
si::model make_arm();
