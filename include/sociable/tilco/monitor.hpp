#pragma once

#include <sociable/model/verdict.hpp>
#include <sociable/tilco/circuit.hpp>
#include <sociable/tilco/process.hpp>
#include <sociable/tilco/signal_values.hpp>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sociable {
namespace tilco {

enum class status {
    pending,   ///< The instants so far do not settle it.
    satisfied, ///< Whatever follows.
    violated,  ///< Whatever follows.
};

struct violation {
    std::int64_t instant = 0; ///< At which `subformula` is false.
    std::int64_t noticed = 0; ///< At which the monitor knew.
    std::string subformula;
    std::string formula; ///< The whole formula, or the law of a port.
    std::string process; ///< The path of the subprocess that states it; empty for the outermost.
    location where;
};

std::string to_string(status state);
std::string to_string(const violation& found);

} // namespace tilco

namespace detail {

template <>
inline constexpr bool prints_as_text<tilco::status> = true;
template <>
inline constexpr bool prints_as_text<tilco::violation> = true;

namespace temporal {

/// Runs a circuit. A wire is two cells side by side, its value and the negation, so a literal's code is its cell.
class native_circuit {
public:
    native_circuit(const process_data& top, const std::vector<variable_ptr>& supplied);

    /// The supplied signals have the first cells, in their order.
    void put(std::size_t signal, std::int64_t number) { set(&cells_[2 * signal], number); }

    void check(std::size_t signal, std::int64_t number) const {
        if (number < ranges_[signal].low || number > ranges_[signal].high) refuse(signal, number);
    }

    tilco::status advance() {
        std::int64_t* const cells = cells_.data();
        for (instruction& each : program_) set(cells + each.out, run(each, cells));
        ++now_;
        return cells[settled_] == 0 ? tilco::status::pending : settle();
    }

    [[nodiscard]] tilco::status state() const { return state_; }
    [[nodiscard]] std::int64_t now() const { return now_; }
    [[nodiscard]] const std::optional<tilco::violation>& fault() const { return fault_; }
    [[nodiscard]] verdict so_far() const;

private:
    enum class code : std::uint8_t { conjunction, deadline, previous, since, lately, delay, within, bit, evaluate };

    struct instruction {
        code kind = code::conjunction;
        std::uint32_t out = 0;
        std::uint32_t a = 0;
        std::uint32_t b = 0;
        std::int64_t number = 0;
        std::int64_t memory = 0;
    };

    static void set(std::int64_t* wire, std::int64_t value) {
        wire[0] = value;
        wire[1] = value ^ 1;
    }

    std::int64_t run(instruction& each, const std::int64_t* cells) {
        const std::int64_t a = cells[each.a];
        if (each.kind == code::conjunction) return a & cells[each.b];
        if (each.kind == code::deadline) {
            // How many instants the oldest obligation has been open.
            each.memory = (each.memory + (a | (each.memory != 0 ? 1 : 0))) & (cells[each.b] - 1);
            return each.memory > each.number ? 1 : 0;
        }
        if (each.kind == code::previous) return std::exchange(each.memory, a);
        if (each.kind == code::since) return each.memory = cells[each.b] | (a & each.memory);
        if (each.kind == code::lately) {
            // The last instant that the window covers.
            each.memory = a != 0 ? now_ + each.number : each.memory;
            return each.memory >= now_ ? 1 : 0;
        }
        if (each.kind == code::delay) {
            each.memory = each.memory == 0 ? each.number - 1 : each.memory - 1;
            return std::exchange(lines_[each.b + static_cast<std::size_t>(each.memory)], static_cast<std::uint8_t>(a));
        }
        if (each.kind == code::within)
            return a - cells[each.b] >= each.memory && a - cells[each.b] <= each.number ? 1 : 0;
        return each.kind == code::bit ? ((a - each.memory) >> each.number) & 1 : evaluate_atom(each.number);
    }

    friend class assembler;
    std::int64_t evaluate_atom(std::int64_t atom) const;
    tilco::status settle();
    [[noreturn]] void refuse(std::size_t signal, std::int64_t number) const;

    std::shared_ptr<const circuit> circuit_;
    std::vector<std::int64_t> cells_;
    std::vector<instruction> program_;
    std::vector<std::uint8_t> lines_;
    std::vector<interval> ranges_;
    std::vector<expression> atoms_; ///< Those that need `evaluate`, reading cells.
    std::vector<std::uint32_t> fault_cells_;
    std::size_t settled_ = 0;
    std::int64_t now_ = 0;
    tilco::status state_ = tilco::status::pending;
    std::optional<tilco::violation> fault_;
};

} // namespace temporal
} // namespace detail

namespace tilco {

/// Checks a running program against a specification, an instant at a time. A step's cost does not depend on the
/// bounds of intervals. A copy goes on from where the original stands.
template <any_signal... Signals>
class monitor {
public:
    /// `signals` are what each step gives values for. Throws `usage_error` if a formula reads any other, and
    /// `unsupported_error` for a formula that cannot be monitored.
    explicit monitor(const specification& watched, const Signals&... signals)
        : circuit_(watched.detail_data(), detail::dsl::declarations_of(signals...)) {}

    /// The values at the next instant, the first being 0. Once the status is no longer pending, nothing changes. A
    /// value outside its signal's domain throws `usage_error`, and the step does not count.
    status step(const detail::temporal::value_of<Signals>&... values) {
        if (circuit_.state() != status::pending) return circuit_.state();
        const auto put = [this](std::size_t signal, std::int64_t number) {
            if constexpr (!(std::same_as<detail::temporal::value_of<Signals>, bool> && ...))
                circuit_.check(signal, number);
            circuit_.put(signal, number);
        };
        detail::temporal::put_all<0, Signals...>(put, values...);
        return circuit_.advance();
    }

    [[nodiscard]] status state() const { return circuit_.state(); }
    /// How many steps have counted.
    [[nodiscard]] std::int64_t instants() const { return circuit_.now(); }
    /// Present once the status is `violated`.
    [[nodiscard]] const std::optional<violation>& fault() const { return circuit_.fault(); }
    /// Positive unless the status is `violated`.
    [[nodiscard]] verdict so_far() const { return circuit_.so_far(); }

private:
    detail::temporal::native_circuit circuit_;
};

} // namespace tilco
} // namespace sociable
