#pragma once

#include <sociable/units/check_fragment.hpp>

// The rules 3.1 to 3.7, for declarations.
namespace sociable::detail::interaction {

constexpr void check_name(const system_outline& whole, const unit_outline& here, const declaration& each,
                          findings& out) {
    using enum typing_rule;
    const typed_name& declared = each.declared;
    const finding at{here.name, {"name ", declared.name}, here.site, rules(units, unit)};
    out.applied |= rules(declared_type) | (each.initial == interaction::initial_value::none ? 0 : rules(initial_value));
    if (here.find(declared.name) != &declared) out.fail(at, rules(unit), {"the unit declares this name twice"});
    if (!declared.type.unit.empty() && whole.find_unit(declared.type.unit) == nullptr)
        out.fail(at, rules(declared_type), {"there is no unit ", declared.type.unit});
    if (each.initial == interaction::initial_value::misfitting)
        out.fail(at, rules(initial_value), {"the initial value is not of the name's type"});
}

constexpr void check_unit(const system_outline& whole, const unit_outline& here, findings& out) {
    out.applied |= rules(typing_rule::units, typing_rule::unit);
    if (whole.find_unit(here.name) != &here)
        return out.fail({here.name, {"unit ", here.name}, here.site}, rules(typing_rule::units),
                        {"two units have this name"});
    for (const declaration& each : here.names) check_name(whole, here, each, out);
    for (const fragment& each : here.fragments) fragment_check(whole, here, each, out).run();
}

constexpr void check_instance(const system_outline& whole, const instance_outline& each, findings& out) {
    using enum typing_rule;
    const finding at{each.unit, {"instance ", each.name}, each.site, rules(instances)};
    out.applied |= rules(instances, declared_type);
    if (whole.find_instance(each.name) != &each) out.fail(at, rules(instances), {"two instances have this name"});
    if (whole.find_unit(each.unit) == nullptr) out.fail(at, rules(declared_type), {"there is no unit ", each.unit});
}

/// Why the end `ours` of a static connection has no one name to hold `theirs` in; empty if it has.
constexpr phrase fault_at_end(const system_outline& whole, const connection_outline& checked, std::string_view ours,
                              std::string_view theirs) {
    const unit_outline& here = *whole.find_unit(whole.unit_of(ours));
    const std::string_view other = whole.unit_of(theirs);
    std::string_view holder;
    for (const declaration& each : here.names) {
        if (each.declared.type.unit != other) continue;
        if (!holder.empty()) return {"both ", holder, " and ", each.declared.name, " could hold ", theirs};
        holder = each.declared.name;
    }
    if (holder.empty()) return {here.name, " has no peer of unit ", other, " to hold ", theirs};
    for (const fragment& each : here.fragments)
        if (each.kind == fragment_kind::connect && each.peer.name == holder && !each.unit.empty())
            return {holder, " is connected dynamically as well"};
    for (const connection_outline* earlier = whole.connections.data(); earlier != &checked; ++earlier) {
        const std::string_view rival = earlier->first == ours ? earlier->second : earlier->first;
        if ((earlier->first == ours || earlier->second == ours) && rival != theirs && whole.unit_of(rival) == other)
            return {ours, ".", holder, " holds ", rival, " already"};
    }
    return {};
}

constexpr void check_connection(const system_outline& whole, const connection_outline& each, findings& out) {
    using enum typing_rule;
    const auto fail = [&](std::string_view end, typing_rule broken, const phrase& cause) {
        const phrase text("connection of ", each.first, " and ", each.second);
        out.fail({whole.unit_of(end), text, each.site, rules(connections)}, rules(broken), cause);
    };
    out.applied |= rules(connections, static_connection);
    if (each.first == each.second) return fail(each.first, connections, {"an instance cannot be connected to itself"});
    for (const std::string_view end : {each.first, each.second}) {
        if (whole.find_instance(end) == nullptr)
            return fail(end == each.first ? each.second : each.first, connections, {"there is no instance ", end});
        // That has failed where the instance is declared.
        if (whole.find_unit(whole.unit_of(end)) == nullptr) return;
    }
    for (const std::string_view end : {each.first, each.second})
        if (const phrase cause = fault_at_end(whole, each, end, end == each.first ? each.second : each.first);
            cause.size() != 0)
            fail(end, static_connection, cause);
}

/// All failures: the units' first, then the instances', then the connections'.
constexpr findings check_system(const system_outline& whole) {
    findings out;
    for (const unit_outline& each : whole.units) check_unit(whole, each, out);
    for (const instance_outline& each : whole.instances) check_instance(whole, each, out);
    for (const connection_outline& each : whole.connections) check_connection(whole, each, out);
    return out;
}

} // namespace sociable::detail::interaction
