#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

// Puts the nodes of a hypergraph in a row so that each edge's nodes lie close together.
namespace sociable::detail {

using arrangement = std::vector<std::size_t>;

struct hypergraph {
    std::size_t nodes = 0;
    std::vector<std::vector<std::size_t>> edges;
};

struct link {
    std::size_t from;
    std::size_t to;
    double weight;
};

/// The indices in the order of their keys. Ties keep their order, so that no result depends on the library.
inline arrangement sorted_by(const std::vector<double>& keys) {
    arrangement row(keys.size());
    std::iota(row.begin(), row.end(), std::size_t{0});
    std::sort(row.begin(), row.end(),
              [&](std::size_t a, std::size_t b) { return keys[a] != keys[b] ? keys[a] < keys[b] : a < b; });
    return row;
}

inline std::vector<double> positions_in(const arrangement& row) {
    std::vector<double> positions(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) positions[row[i]] = static_cast<double>(i);
    return positions;
}

inline double total_span(const hypergraph& graph, const arrangement& row) {
    const std::vector<double> positions = positions_in(row);
    double total = 0;
    for (const std::vector<std::size_t>& edge : graph.edges) {
        const auto [first, last] = std::minmax_element(
            edge.begin(), edge.end(), [&](std::size_t a, std::size_t b) { return positions[a] < positions[b]; });
        total += positions[*last] - positions[*first];
    }
    return total;
}

/// FORCE: moves each node to the mean centre of its edges, for as long as that shortens them.
inline arrangement force(const hypergraph& graph, arrangement row) {
    constexpr int most_rounds = 30;
    double span = total_span(graph, row);
    for (int round = 0; round < most_rounds; ++round) {
        const std::vector<double> positions = positions_in(row);
        std::vector<double> pull(graph.nodes);
        std::vector<double> degree(graph.nodes);
        for (const std::vector<std::size_t>& edge : graph.edges) {
            double centre = 0;
            for (const std::size_t node : edge) centre += positions[node];
            for (const std::size_t node : edge) {
                pull[node] += centre / static_cast<double>(edge.size());
                degree[node] += 1;
            }
        }
        for (std::size_t node = 0; node < graph.nodes; ++node)
            pull[node] = degree[node] == 0 ? positions[node] : pull[node] / degree[node];
        arrangement moved = sorted_by(pull);
        const double moved_span = total_span(graph, moved);
        if (moved_span >= span) break;
        row = std::move(moved);
        span = moved_span;
    }
    return row;
}

/// Adds up the links between the same two nodes, and drops those from a node to itself.
inline std::vector<link> merged(std::vector<link> links) {
    for (link& each : links)
        if (each.from > each.to) std::swap(each.from, each.to);
    std::sort(links.begin(), links.end(), [](const link& a, const link& b) {
        return std::tie(a.from, a.to, a.weight) < std::tie(b.from, b.to, b.weight);
    });
    std::vector<link> sums;
    for (const link& each : links) {
        if (each.from == each.to) continue;
        if (sums.empty() || sums.back().from != each.from || sums.back().to != each.to) sums.push_back(each);
        else sums.back().weight += each.weight;
    }
    return sums;
}

/// Each edge as links between its nodes; a wide one only between near neighbours, to stay linear.
inline std::vector<link> links_of(const hypergraph& graph) {
    constexpr std::size_t widest_clique = 16;
    std::vector<link> links;
    for (const std::vector<std::size_t>& edge : graph.edges) {
        const std::size_t reach = edge.size() <= widest_clique ? edge.size() : 1;
        for (std::size_t i = 0; i < edge.size(); ++i)
            for (std::size_t j = i + 1; j < edge.size() && j <= i + reach; ++j)
                links.push_back({edge[i], edge[j], 1 / static_cast<double>(edge.size() - 1)});
    }
    return merged(std::move(links));
}

/// Clustering: joins the most tightly linked rows end to end, round by round, each turned to face the other.
class clustering {
public:
    explicit clustering(const hypergraph& graph)
        : links_(links_of(graph)), rows_(graph.nodes), row_of_(graph.nodes), place_(graph.nodes) {
        for (std::size_t node = 0; node < graph.nodes; ++node) {
            rows_[node] = {node};
            row_of_[node] = node;
        }
    }

    arrangement run() {
        // Around a hub, a round joins only one pair. Its spokes may as well follow it in any order.
        constexpr int most_rounds = 64;
        for (int round = 0; round < most_rounds && !links_.empty(); ++round) join(choose_partners());
        arrangement all;
        for (const arrangement& row : rows_) all.insert(all.end(), row.begin(), row.end());
        return all;
    }

private:
    /// Each row's partner for this round, or itself. A row waits rather than take a much worse one than its best.
    [[nodiscard]] std::vector<std::size_t> choose_partners() const {
        std::vector<link> between = links_;
        for (link& each : between) each = {row_of_[each.from], row_of_[each.to], each.weight};
        between = merged(std::move(between));
        std::vector<double> best(rows_.size());
        std::vector<double> looseness;
        for (link& each : between) {
            each.weight /= static_cast<double>(rows_[each.from].size() * rows_[each.to].size());
            for (const std::size_t row : {each.from, each.to}) best[row] = (std::max)(best[row], each.weight);
            looseness.push_back(-each.weight);
        }
        std::vector<std::size_t> partner(rows_.size());
        std::iota(partner.begin(), partner.end(), std::size_t{0});
        for (const std::size_t number : sorted_by(looseness)) {
            const auto [a, b, weight] = between[number];
            if (partner[a] == a && partner[b] == b && weight >= 0.8 * (std::max)(best[a], best[b]))
                std::swap(partner[a], partner[b]);
        }
        return partner;
    }

    void join(const std::vector<std::size_t>& partner) {
        // How far behind its middle a row's links to its partner lie.
        std::vector<double> lean(rows_.size());
        for (const link& each : links_) {
            if (partner[row_of_[each.from]] != row_of_[each.to]) continue;
            for (const std::size_t node : {each.from, each.to})
                lean[row_of_[node]] += each.weight * (static_cast<double>((2 * place_[node]) + 1) -
                                                      static_cast<double>(rows_[row_of_[node]].size()));
        }
        for (std::size_t first = 0; first < rows_.size(); ++first) {
            if (partner[first] <= first) continue;
            arrangement& front = rows_[first];
            arrangement back = std::exchange(rows_[partner[first]], {});
            if (lean[first] < 0) std::reverse(front.begin(), front.end());
            if (lean[partner[first]] > 0) std::reverse(back.begin(), back.end());
            front.insert(front.end(), back.begin(), back.end());
            for (std::size_t i = 0; i < front.size(); ++i) {
                row_of_[front[i]] = first;
                place_[front[i]] = i;
            }
        }
        std::erase_if(links_, [&](const link& each) { return row_of_[each.from] == row_of_[each.to]; });
    }

    std::vector<link> links_; ///< Between nodes of different rows.
    std::vector<arrangement> rows_;
    std::vector<std::size_t> row_of_;
    std::vector<std::size_t> place_;
};

inline arrangement arrange(const hypergraph& graph) { return force(graph, clustering(graph).run()); }

} // namespace sociable::detail
