#pragma once

#include <sociable/bdd/bit_vector.hpp>
#include <sociable/model/domain.hpp>

#include <bit>
#include <span>

namespace sociable::detail {

inline std::size_t bits_for(const domain& values) {
    return static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(values.high - values.low)));
}

/// One copy of a variable in a BDD: its value less `low`, in binary.
struct field {
    std::span<const int> levels; ///< Lowest bit first; `bits_for` of them.
    std::int64_t low = 0;
    std::int64_t high = 1;
    int shift = 0; ///< Added to each level: 0 for the current value, 1 for the next.

    [[nodiscard]] bit_vector stored() const {
        return bit_by_bit(levels.size() + 1,
                          [&](std::size_t i) { return i < levels.size() ? bdd::variable(levels[i] + shift) : bdd(); });
    }

    [[nodiscard]] bit_vector value() const {
        return low == 0 ? stored() : sum(stored(), bit_vector(low), bit_vector::width_for(low, high));
    }

    /// Rules out the unused bit patterns.
    [[nodiscard]] bdd in_domain() const {
        return std::has_single_bit(static_cast<std::uint64_t>(high - low) + 1)
                   ? bdd(true)
                   : less(stored(), bit_vector(high - low + 1));
    }

    void add_literals(std::int64_t number, std::vector<std::pair<int, bool>>& literals) const {
        for (std::size_t i = 0; i < levels.size(); ++i)
            literals.emplace_back(levels[i] + shift, (((number - low) >> i) & 1) != 0);
    }

    [[nodiscard]] bdd equals(std::int64_t number) const {
        if (number < low || number > high) return {};
        std::vector<std::pair<int, bool>> literals;
        add_literals(number, literals);
        return minterm(std::move(literals));
    }

    /// The value under an assignment by level.
    [[nodiscard]] std::int64_t read(const std::vector<bool>& bits) const {
        std::int64_t number = 0;
        for (std::size_t i = 0; i < levels.size(); ++i)
            if (bits[static_cast<std::size_t>(levels[i]) + static_cast<std::size_t>(shift)])
                number |= std::int64_t{1} << i;
        return low + number;
    }

    void write(std::int64_t number, std::vector<bool>& bits) const {
        for (std::size_t i = 0; i < levels.size(); ++i)
            bits[static_cast<std::size_t>(levels[i]) + static_cast<std::size_t>(shift)] =
                (((number - low) >> i) & 1) != 0;
    }
};

} // namespace sociable::detail
