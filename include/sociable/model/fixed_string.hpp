#pragma once

#include <cstddef>
#include <string_view>

namespace sociable {

/// A string literal as a template argument. A plain array, so that compilers print it as text.
template <std::size_t Size>
struct fixed_string {
    char text[Size] = {}; // NOLINT(*-avoid-c-arrays)

    constexpr fixed_string() = default;
    constexpr fixed_string(const char (&literal)[Size]) { // NOLINT(*-avoid-c-arrays)
        for (std::size_t i = 0; i < Size; ++i) text[i] = literal[i];
    }

    [[nodiscard]] constexpr std::string_view view() const { return {text, Size - 1}; }
};

namespace detail {

/// `head` followed by `tail`, which together have `Length` characters.
template <std::size_t Length>
constexpr fixed_string<Length + 1> to_fixed(std::string_view head, std::string_view tail = {}) {
    fixed_string<Length + 1> result;
    for (std::size_t i = 0; i < Length; ++i) result.text[i] = i < head.size() ? head[i] : tail[i - head.size()];
    return result;
}

} // namespace detail
} // namespace sociable
