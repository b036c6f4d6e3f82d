#pragma once

#include <sociable/bdd/bdd.hpp>

#include <bit>
#include <cstdint>

// Exact signed arithmetic on BDDs. BuDDy's own vectors are unsigned, wrap, and divide wrongly.
namespace sociable::detail {

/// Two's complement, lowest bit first. The last bit is the sign, and repeats for ever.
class bit_vector {
public:
    explicit bit_vector(std::vector<bdd> bits) : bits_(std::move(bits)) {
        while (bits_.size() > 1 && bits_.back() == bits_[bits_.size() - 2]) bits_.pop_back();
    }

    explicit bit_vector(std::int64_t value) : bits_(width_for(value, value)) {
        for (std::size_t i = 0; i < bits_.size(); ++i) bits_[i] = bdd(((value >> i) & 1) != 0);
    }

    static std::size_t width_for(std::int64_t low, std::int64_t high) {
        const auto magnitude = [](std::int64_t value) {
            return static_cast<std::uint64_t>(value < 0 ? ~value : value);
        };
        return static_cast<std::size_t>(std::bit_width(magnitude(low) | magnitude(high))) + 1;
    }

    [[nodiscard]] std::size_t width() const { return bits_.size(); }
    [[nodiscard]] const bdd& sign() const { return bits_.back(); }
    [[nodiscard]] const bdd& operator[](std::size_t i) const { return i < bits_.size() ? bits_[i] : sign(); }

private:
    std::vector<bdd> bits_;
};

template <std::invocable<std::size_t> Bit>
bit_vector bit_by_bit(std::size_t width, Bit bit) {
    std::vector<bdd> bits;
    bits.reserve(width);
    for (std::size_t i = 0; i < width; ++i) bits.push_back(bit(i));
    return bit_vector(std::move(bits));
}

// Where a function takes a `width`, the result must fit it.

inline bit_vector sum(const bit_vector& a, const bit_vector& b, std::size_t width, bool subtract = false) {
    bdd carry(subtract);
    return bit_by_bit(width, [&](std::size_t i) {
        const bdd differ = subtract ? iff(a[i], b[i]) : a[i] ^ b[i];
        bdd bit = differ ^ carry;
        if (i + 1 < width) carry = ite(differ, carry, a[i]);
        return bit;
    });
}

inline bit_vector difference(const bit_vector& a, const bit_vector& b, std::size_t width) {
    return sum(a, b, width, true);
}

inline bit_vector select(const bdd& condition, const bit_vector& yes, const bit_vector& no) {
    return bit_by_bit((std::max)(yes.width(), no.width()),
                      [&](std::size_t i) { return ite(condition, yes[i], no[i]); });
}

inline bit_vector negated_if(const bdd& condition, const bit_vector& a) {
    return condition.is_false() ? a : select(condition, difference(bit_vector(0), a, a.width() + 1), a);
}

inline bdd equal(const bit_vector& a, const bit_vector& b) {
    bdd same(true);
    for (std::size_t i = 0; i < (std::max)(a.width(), b.width()); ++i) same &= iff(a[i], b[i]);
    return same;
}

inline bdd less(const bit_vector& a, const bit_vector& b) {
    const std::size_t last = (std::max)(a.width(), b.width()) - 1;
    bdd smaller;
    for (std::size_t i = 0; i <= last; ++i) smaller = ite(a[i] ^ b[i], i == last ? a[i] : b[i], smaller);
    return smaller;
}

inline bit_vector product(const bit_vector& a, const bit_vector& b, std::size_t width) {
    bit_vector total(0);
    for (std::size_t shift = 0; shift < (std::min)(b.width(), width); ++shift) {
        if (b[shift].is_false()) continue;
        const bit_vector row =
            bit_by_bit(width, [&](std::size_t i) { return i < shift ? bdd() : a[i - shift] & b[shift]; });
        total = sum(total, row, width, shift + 1 == b.width());
    }
    return total;
}

/// Quotient and remainder as in C++. They mean nothing where `b` is zero.
inline std::pair<bit_vector, bit_vector> division(const bit_vector& a, const bit_vector& b) {
    const bit_vector dividend = negated_if(a.sign(), a);
    const bit_vector divisor = negated_if(b.sign(), b);
    const std::size_t width = divisor.width() + 1;
    std::vector<bdd> quotient(dividend.width());
    bit_vector rest(0);
    for (std::size_t position = dividend.width() - 1; position-- > 0;) {
        rest = bit_by_bit(width, [&](std::size_t i) { return i == 0 ? dividend[position] : rest[i - 1]; });
        const bit_vector reduced = difference(rest, divisor, width);
        quotient[position] = ~reduced.sign();
        rest = select(reduced.sign(), rest, reduced);
    }
    return {negated_if(a.sign() ^ b.sign(), bit_vector(std::move(quotient))), negated_if(a.sign(), rest)};
}

} // namespace sociable::detail
