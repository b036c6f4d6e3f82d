#pragma once

#include <sociable/units/interactions.hpp>

#include <concepts>

namespace sociable {
namespace detail::interaction {

/// Marks a unit, an instance or a connection. It has `describe(system_outline)`.
struct system_part {};

template <fixed_string Name, class Names, class Interaction>
struct unit_value : system_part {
    call_site site = {};
    Interaction interaction = {};

    constexpr void describe(system_outline& out) const {
        out.units.push_back({Name.view(), site});
        Names::declare(out.units.back());
        interaction.describe(out.units.back(), absent);
    }
};

struct no_interaction {
    constexpr void describe(unit_outline& /*out*/, std::size_t /*parent*/) const {}
};

template <fixed_string Name, fixed_string Unit>
struct instance_value : system_part {
    call_site site = {};

    constexpr void describe(system_outline& out) const { out.instances.push_back({Name.view(), Unit.view(), site}); }
};

template <fixed_string First, fixed_string Second>
struct connection_value : system_part {
    call_site site = {};

    constexpr void describe(system_outline& out) const {
        out.connections.push_back({First.view(), Second.view(), site});
    }
};

template <class... Parts>
struct system_value {
    boost::hana::basic_tuple<Parts...> parts = {};

    [[nodiscard]] constexpr system_outline outlined() const {
        system_outline out;
        boost::hana::unpack(parts, [&](const Parts&... each) { (each.describe(out), ...); });
        return out;
    }
};

} // namespace detail::interaction

namespace units {

template <fixed_string Name, class... Names, detail::interaction::any_interaction Interaction>
constexpr auto unit(detail::interaction::name_list<Names...> declared, const Interaction& interaction,
                    call_site site = call_site::here()) {
    return detail::interaction::unit_value<Name, decltype(declared), Interaction>{{}, site, interaction};
}

/// A unit that does not interact.
template <fixed_string Name, class... Names>
constexpr auto unit(detail::interaction::name_list<Names...> declared, call_site site = call_site::here()) {
    return detail::interaction::unit_value<Name, decltype(declared), detail::interaction::no_interaction>{{}, site};
}

/// An instance that exists from the start.
template <fixed_string Name, fixed_string Unit>
constexpr auto instance(call_site site = call_site::here()) {
    return detail::interaction::instance_value<Name, Unit>{{}, site};
}

/// Connects two instances from the start. Each must have exactly one peer of the other's unit.
template <fixed_string First, fixed_string Second>
constexpr auto connection(call_site site = call_site::here()) {
    return detail::interaction::connection_value<First, Second>{{}, site};
}

/// Units, instances and connections, in any order.
template <std::derived_from<detail::interaction::system_part>... Parts>
constexpr auto system(const Parts&... parts) {
    return detail::interaction::system_value<Parts...>{boost::hana::basic_tuple<Parts...>(parts...)};
}

} // namespace units
} // namespace sociable
