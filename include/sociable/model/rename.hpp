#pragma once

#include <sociable/model/module.hpp>

#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace sociable::detail {

/// A wildcard can only become a wildcard, and a name a name.
constexpr bool can_rename(std::string_view from, std::string_view to) { return is_wildcard(from) == is_wildcard(to); }

/// The two pieces of the new name of an action that falls under `from`.
constexpr std::pair<std::string_view, std::string_view> renamed_action(std::string_view action, std::string_view from,
                                                                       std::string_view to) {
    if (!is_wildcard(from)) return {to, {}};
    return {to.substr(0, to.size() - 1), action.substr(from.size() - 1)};
}

/// One action or one variable, and its new name.
struct renaming {
    std::string from_action = {};
    std::string to_action = {};
    variable_ptr from_variable = {};
    variable_ptr to_variable = {};
};

/// All renamings apply at once, so two names can swap. Of two that match, the first counts.
model make_instance(const located_name& name, const model& original, std::span<const renaming> renamings);

} // namespace sociable::detail
