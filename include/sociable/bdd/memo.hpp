#pragma once

#include <sociable/bdd/buddy.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sociable::detail {

/// Remembers results of our own recursions. Unlike BuDDy's caches, it keeps what survives a collection.
class memo_table {
public:
    /// A key's third part is a node, with one of these bits or none, or else a number with `is_number` set.
    static constexpr std::uint32_t second_operation = 1U << 30U;
    static constexpr std::uint32_t is_number = 1U << 31U;
    static constexpr int miss = -1;

    [[nodiscard]] int find(int a, int b, std::uint32_t c) const {
        const entry& found = entries_[position(a, b, c)];
        return found.a == a && found.b == b && found.c == c ? found.result : miss;
    }

    int store(int a, int b, std::uint32_t c, int result) {
        entries_[position(a, b, c)] = {a, b, c, result};
        return result;
    }

    /// The first of `count` numbers that no entry has.
    std::uint32_t fresh_numbers(std::size_t count) {
        if (numbers_used_ + count >= is_number) clear();
        const auto first = static_cast<std::uint32_t>(numbers_used_);
        numbers_used_ += count;
        return first | is_number;
    }

    void forget_freed_nodes() {
        const auto freed = [](int node) { return buddy::nodes[node].low == -1; };
        for (entry& each : entries_) {
            if (each.a == miss) continue;
            const bool third_freed = (each.c & is_number) == 0 && freed(static_cast<int>(each.c & ~second_operation));
            if (third_freed || freed(each.a) || freed(each.b) || freed(each.result)) each = {};
        }
    }

    void fit(std::size_t table_nodes) {
        if (std::bit_floor(table_nodes) <= entries_.size()) return;
        std::vector<entry> old(std::bit_floor(table_nodes));
        old.swap(entries_);
        for (const entry& each : old)
            if (each.a != miss) store(each.a, each.b, each.c, each.result);
    }

    void clear() {
        entries_.assign(entries_.size(), {});
        numbers_used_ = 0;
    }

private:
    struct entry {
        int a = miss;
        int b = 0;
        std::uint32_t c = 0;
        int result = 0;
    };

    [[nodiscard]] std::size_t position(int a, int b, std::uint32_t c) const {
        const std::uint64_t mixed = (static_cast<std::uint64_t>(a) * 0x9e3779b97f4a7c15U) +
                                    (static_cast<std::uint64_t>(b) * 0xc2b2ae3d27d4eb4fU) + (c * 0x165667b19e3779f9U);
        return (mixed >> 36U) & (entries_.size() - 1);
    }

    std::vector<entry> entries_ = std::vector<entry>(1);
    std::size_t numbers_used_ = 0;
};

} // namespace sociable::detail
