#pragma once

#include <sociable/model/location.hpp>

#include <fmt/core.h>
// From fmt 11 on, core.h need not declare fmt::format.
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif

#include <concepts>
#include <iosfwd>
#include <string>
#include <string_view>

namespace sociable {
namespace detail {

/// Set for each type that has a `to_string`, to give it fmt and stream output.
template <class T>
inline constexpr bool prints_as_text = false;

template <>
inline constexpr bool prints_as_text<location> = true;

template <class T>
concept printable = prints_as_text<T>;

/// Inside namespace fmt, the name would find fmt::to_string, which calls the formatter again.
template <printable T>
std::string own_text(const T& value) {
    return to_string(value);
}

} // namespace detail

template <class Traits, detail::printable T>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, const T& value) {
    return out << to_string(value);
}

} // namespace sociable

template <sociable::detail::printable T>
struct fmt::formatter<T, char, void> {
    constexpr auto parse(fmt::format_parse_context& context) { return context.begin(); }

    template <class Context>
    auto format(const T& value, Context& context) const {
        auto out = context.out();
        for (const char letter : sociable::detail::own_text(value)) *out++ = letter;
        return out;
    }
};
