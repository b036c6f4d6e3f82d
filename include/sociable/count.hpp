#pragma once

// Exact counts. A header of their own, because Boost.Multiprecision is slow to compile.

#include <sociable/bdd/graph.hpp>
#include <sociable/sociable.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <vector>

namespace sociable {

using big_integer =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// The number of states in the set. `count(set).str()` is its decimal text.
inline big_integer count(const state_set& set) {
    const detail::counted_graph source = detail::graph_for_counting(set);
    const std::vector<detail::bdd_graph::node>& nodes = source.graph.nodes;
    const auto bit_of = [&](std::uint32_t node) { return node < 2 ? source.bits : nodes[node].level / 2; };
    std::vector<big_integer> below(nodes.size());
    below[1] = 1;
    const auto from_bit = [&](int bit, std::uint32_t node) {
        return below[node] << static_cast<unsigned>(bit_of(node) - bit);
    };
    for (std::uint32_t node = 2; node < nodes.size(); ++node)
        below[node] = from_bit(bit_of(node) + 1, nodes[node].low) + from_bit(bit_of(node) + 1, nodes[node].high);
    return from_bit(0, source.graph.root);
}

} // namespace sociable
