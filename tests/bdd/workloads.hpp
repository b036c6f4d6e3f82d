#pragma once

#include <philosophers/table.hpp>

#include <sociable/count.hpp>

namespace workloads {

namespace si = sociable;

/// A whole computation, from nothing to a known answer.
inline bool engine_works() { return si::count(si::reachable(dining::dinner_for(10))) == 32901630; }

/// A product of wide factors has no small BDD. With 24 bits this never ends.
inline si::state_set factorisations(int bits) {
    const std::int64_t top = (std::int64_t{1} << bits) - 1;
    const auto x = si::make_integer("x", 0, top);
    const auto y = si::make_integer("y", 0, top);
    return si::reachable(si::module("Factors", si::initial(x * y == top * top / 7)));
}

inline bool stops_by(si::limit_kind kind, const si::limits& given) {
    try {
        const si::limit_scope scope(given);
        factorisations(24);
    } catch (const si::limit_error& reached) {
        return reached.kind() == kind && !reached.activity().empty();
    }
    return false;
}

} // namespace workloads
