#pragma once

// What every formalism shares with Catch2 2.13 and Catch2 3: `holds()`, and readable values. Needs no BuDDy.

#include <sociable/model/printable.hpp>
#include <sociable/model/verdict.hpp>

// A copy of Catch2 that is already included is the one to use, whatever its path.
#if !defined(REQUIRE_THAT) && !defined(CATCH_REQUIRE_THAT)
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers.hpp>
#else
#include <catch2/catch.hpp>
#endif
#endif

#include <functional>
#include <optional>
#include <string>
#include <utility>

namespace sociable {
namespace detail {

#ifdef TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED
template <class Subject>
using catch_matcher = Catch::MatcherBase<Subject>;
#else
template <class Subject>
using catch_matcher = Catch::Matchers::MatcherBase<Subject>;
#endif

/// Asks a question of its subject. Catch2 prints the subject, the claim, and the reason for a negative verdict.
template <class Subject>
class verdict_matcher final : public catch_matcher<Subject> {
public:
    verdict_matcher(std::string claim, std::function<verdict(const Subject&)> question)
        : claim_(std::move(claim)), question_(std::move(question)) {}

    bool match(const Subject& subject) const override {
        // Catch2 keeps the first description, which would explain an earlier subject.
        this->m_cachedToString.clear();
        answer_.reset();
        return static_cast<bool>(answer_.emplace(question_(subject)));
    }

    [[nodiscard]] std::string describe() const override {
        return !answer_ || *answer_ ? claim_ : claim_ + "\nbut: " + answer_->explanation();
    }

private:
    std::string claim_;
    std::function<verdict(const Subject&)> question_;
    mutable std::optional<verdict> answer_;
};

/// Its subject prints as the explanation already.
class holds_matcher final : public catch_matcher<verdict> {
public:
    bool match(const verdict& answer) const override { return answer; }
    [[nodiscard]] std::string describe() const override { return "(expected to hold)"; }
};

} // namespace detail

/// Matches any positive verdict: `REQUIRE_THAT(si::refines(a, b), si::holds())`.
inline detail::holds_matcher holds() { return {}; }

} // namespace sociable

/// By its text, and never member by member: a state set may be a range of 10^100 states.
template <sociable::detail::printable T>
struct Catch::StringMaker<T, void> {
    static std::string convert(const T& value) { return to_string(value); }
};
