#pragma once

#include <sociable/model/domain.hpp>
#include <sociable/model/error.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>

namespace sociable {

template <class E>
concept scoped_enum = std::is_enum_v<E> && !std::is_convertible_v<E, std::int64_t>;

namespace detail {

/// The compiler's own spelling of some enum values: `a::b` for an enumerator, and `(a)3` for any other value.
template <auto... Values>
constexpr auto spelled() {
    const std::string_view text = __PRETTY_FUNCTION__;
    const std::size_t first = text.find("Values = ") + std::string_view("Values = {").size();
    return text.substr(first, text.size() - first - 2);
}

/// The enumerator's name in one spelled value, or nothing.
constexpr std::string_view enumerator_name(std::string_view spelling) {
    const std::size_t start = spelling.find_last_of(":)") + 1;
    return start > 0 && spelling[start - 1] == ':' ? spelling.substr(start) : std::string_view();
}

inline constexpr int first_scanned = -32;
inline constexpr int scanned_count = 288;

template <class E, int... Offsets>
constexpr auto scan_enumerators(std::integer_sequence<int, Offsets...> /*offsets*/) {
    using underlying = std::underlying_type_t<E>;
    struct {
        std::array<E, scanned_count> values = {};
        std::size_t count = 0;
    } found;
    const std::string_view text = spelled<static_cast<E>(static_cast<underlying>(first_scanned + Offsets))...>();
    int value = first_scanned;
    int depth = 0;
    bool named = false;
    for (std::size_t i = 0; i <= text.size(); ++i) {
        const char letter = i < text.size() ? text.data()[i] : ','; // NOLINT(readability-simplify-subscript-expr)
        if (letter == '(' || letter == '<') ++depth;
        if (letter == ')' || letter == '>') --depth;
        if (letter == ':' || letter == ')') named = letter == ':';
        if (letter != ',' || depth != 0) continue;
        const auto narrow = static_cast<underlying>(value);
        const bool exact = static_cast<int>(narrow) == value && (value >= 0 || std::is_signed_v<underlying>);
        if (named && exact) found.values[found.count++] = static_cast<E>(narrow);
        named = false;
        ++value;
    }
    return found;
}

template <class E>
constexpr auto find_enumerators() {
    constexpr auto found = scan_enumerators<E>(std::make_integer_sequence<int, scanned_count>());
    std::array<E, found.count> values = {};
    for (std::size_t i = 0; i < found.count; ++i) values[i] = found.values[i];
    return values;
}

} // namespace detail

/// An enum's values, ascending. Those from -32 to 255 are found unaided; for any other, specialise this.
template <scoped_enum E>
inline constexpr auto enumerators = detail::find_enumerators<E>();

namespace detail {

template <class E>
inline constexpr auto enumerator_names = []<std::size_t... I>(std::index_sequence<I...>) {
    return std::array<std::string_view, sizeof...(I)>{enumerator_name(spelled<enumerators<E>[I]>())...};
}(std::make_index_sequence<enumerators<E>.size()>());

template <class E>
constexpr domain enumeration_domain() {
    static_assert(!enumerators<E>.empty(), "sociable: the enum has no enumerator from -32 to 255; list its values "
                                           "by specialising sociable::enumerators");
    const std::string_view first = spelled<enumerators<E>[0]>();
    return {domain_kind::enumeration, 0, static_cast<std::int64_t>(enumerators<E>.size()) - 1,
            first.substr(0, first.rfind("::")), enumerator_names<E>};
}

/// A value's position among the enumerators, or -1.
template <scoped_enum E>
constexpr std::int64_t enumerator_position(E value) {
    for (std::size_t i = 0; i < enumerators<E>.size(); ++i)
        if (enumerators<E>[i] == value) return static_cast<std::int64_t>(i);
    return -1;
}

} // namespace detail
} // namespace sociable
