#pragma once

#include <sociable/model/domain.hpp>
#include <sociable/model/location.hpp>
#include <sociable/model/name_index.hpp>

#include <cstddef>
#include <string_view>
#include <vector>

// A system of units as plain data, at compile time and at run time alike.
namespace sociable::detail::interaction {

struct name_type {
    bool holds_instance = false;
    std::string_view unit = {}; ///< Empty if an instance of any unit will do.
    domain values = {};

    friend constexpr bool operator==(const name_type&, const name_type&) = default;
};

struct typed_name {
    std::string_view name = {};
    name_type type = {};
};

enum class initial_value { none, fitting, misfitting };

struct declaration {
    typed_name declared;
    initial_value initial = initial_value::none;
};

enum class fragment_kind {
    output,
    input,
    buffered_input,
    connect,
    create,
    destroy,
    condition,
    sequence,
    parallel,
    choice,
    label,
    waiting,
};

struct fragment {
    fragment_kind kind;
    call_site site = {};
    typed_name subject = {};      ///< What is sent or received; or just the name of a label or a barrier.
    typed_name peer = {};         ///< The name that holds the other instance.
    std::string_view unit = {};   ///< The unit that the fragment asks for, if it does.
    std::string_view remote = {}; ///< A name of the other unit.
    std::vector<typed_name> read = {};
    bool is_condition = true;    ///< Whether the guard is Boolean and speaks of one state.
    std::size_t parent = absent; ///< A position in the same unit.

    [[nodiscard]] constexpr bool is_input() const {
        return kind == fragment_kind::input || kind == fragment_kind::buffered_input;
    }
};

struct unit_outline {
    std::string_view name;
    call_site site = {};
    std::vector<declaration> names = {};
    std::vector<fragment> fragments = {};

    [[nodiscard]] constexpr const typed_name* find(std::string_view wanted) const {
        for (const declaration& each : names)
            if (each.declared.name == wanted) return &each.declared;
        return nullptr;
    }
};

struct instance_outline {
    std::string_view name;
    std::string_view unit;
    call_site site;
};

struct connection_outline {
    std::string_view first;
    std::string_view second;
    call_site site;
};

struct system_outline {
    std::vector<unit_outline> units;
    std::vector<instance_outline> instances;
    std::vector<connection_outline> connections;

    [[nodiscard]] constexpr const unit_outline* find_unit(std::string_view name) const {
        for (const unit_outline& each : units)
            if (each.name == name) return &each;
        return nullptr;
    }

    [[nodiscard]] constexpr const instance_outline* find_instance(std::string_view name) const {
        for (const instance_outline& each : instances)
            if (each.name == name) return &each;
        return nullptr;
    }

    /// The name of an instance's unit; empty for an unknown instance.
    [[nodiscard]] constexpr std::string_view unit_of(std::string_view instance) const {
        const instance_outline* found = find_instance(instance);
        return found == nullptr ? std::string_view() : found->unit;
    }
};

} // namespace sociable::detail::interaction
