#pragma once

#include <sociable/model/config.hpp>
#include <sociable/model/module.hpp>
#include <sociable/model/spelling.hpp>

#include <fmt/core.h>

namespace sociable {
namespace detail {

inline std::vector<std::string> copy_names(const name_index& names) {
    std::vector<std::string> copies(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) copies[i] = names[i];
    return copies;
}

SOCIABLE_INLINE variable_ptr local_named(const module_data& owner, std::string_view name) {
    std::vector<std::string> known;
    for (const variable_ptr& local : owner.locals) {
        if (local->name == name) return local;
        known.push_back(local->name);
    }
    raise(usage_error(fmt::format("module '{}' has no local '{}'{}", owner.name, name, did_you_mean(name, known))));
}

SOCIABLE_INLINE std::string_view kind_text(rule_kind kind) {
    if (kind == rule_kind::input) return "input";
    return kind == rule_kind::output ? "output" : "local";
}

SOCIABLE_INLINE std::string command_text(const guarded_command& each, std::string_view within) {
    if (is_true(each.guard)) return expression_text(each.command, within);
    if (is_true(each.command) && !mentions_next(each.guard)) return expression_text(each.guard, within);
    return expression_text(each.guard, within) + " >>= " + expression_text(each.command, within);
}

inline std::string rule_text(const rule& each, std::string_view within) {
    std::string text = fmt::format("  {} {}\n", kind_text(each.kind), each.action);
    for (const guarded_command& assumption : each.assumptions)
        text += fmt::format("    assume {}\n", command_text(assumption, within));
    for (const guarded_command& command : each.commands) text += fmt::format("    {}\n", command_text(command, within));
    return text;
}

} // namespace detail

SOCIABLE_INLINE std::vector<std::string> model::inputs() const { return detail::copy_names(data_->shown.inputs); }
SOCIABLE_INLINE std::vector<std::string> model::outputs() const { return detail::copy_names(data_->shown.outputs); }

SOCIABLE_INLINE bool model::operator==(const model& other) const {
    return data_ == other.data_ || to_string(*this) == to_string(other);
}

SOCIABLE_INLINE std::string to_string(const model& module) {
    const detail::module_data& data = module.detail_data();
    std::string text = fmt::format("module {}\n", data.name);
    for (std::size_t slot = 0; slot < data.variables.size(); ++slot) {
        const char* sharing = data.remembers(slot) ? "global" : "stateless";
        text += fmt::format("  {} {}: {}\n", data.is_local(slot) ? "var" : sharing, data.variables[slot]->name,
                            describe(data.variables[slot]->values));
    }
    const auto condition = [&](std::string_view label, const detail::expression& value) {
        if (!is_true(value)) text += fmt::format("  {} {}\n", label, expression_text(value, data.name));
    };
    condition("initial", data.initial);
    condition("input invariant", data.input_invariant);
    condition("output invariant", data.output_invariant);
    for (const detail::rule& each : data.rules) text += rule_text(each, data.name);
    return text;
}

} // namespace sociable
