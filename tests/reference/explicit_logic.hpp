#pragma once

#include "explicit_system.hpp"

namespace reference {

/// A fair path takes such an edge infinitely often, or, if excusable, is infinitely often where none is enabled.
struct duty {
    edge_test edges;
    bool excusable = true;
};

std::vector<duty> duties_of(const explicit_system& whole, const si::fairness& fair);

/// The valid states that satisfy a formula. Fair cycles are found as strongly connected components.
set satisfying(const explicit_system& whole, const si::formula& property, const std::vector<duty>& duties = {});

bool refines(const explicit_system& impl, const explicit_system& spec);

} // namespace reference
