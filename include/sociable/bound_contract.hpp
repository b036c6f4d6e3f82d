#pragma once

#include <sociable/contract.hpp>
#include <sociable/contract/members.hpp>

#include <exception>
#include <utility>

namespace sociable {

/// A struct with `BOOST_HANA_ADAPT_STRUCT` or `BOOST_HANA_DEFINE_STRUCT`.
template <class T>
concept reflected_struct = boost::hana::Struct<T>::value;

/// A contract whose state is the user's struct: each member is the variable of its name. It keeps only the other
/// variables itself, and never writes to the struct. A plain step says that the struct has just made that step.
template <class Contract, reflected_struct Struct>
    requires requires { Contract::specification; }
class bound : public detail::flat::step_words<bound<Contract, Struct>> {
    using members = detail::flat::members<Contract::specification, Struct>;
    using reader = detail::flat::value_reader<Contract::specification>;
    using no_values = detail::flat::given<>;
    using rule_kind = detail::rule_kind;
    static constexpr bool checks = Contract::checks;

    /// The scope that has begun and not yet been checked.
    struct open_scope {
        /// Unless `result_is_in_struct`, the struct has moved on, and the step's result is whatever its rule allows.
        virtual constexpr void close(bool result_is_in_struct) = 0;

    protected:
        ~open_scope() = default;
    };

public:
    /// Checks on entry that the step is allowed, and on exit that the struct changed as the rule says.
    template <class Action, class Given>
    class [[nodiscard]] scope final : open_scope {
    public:
        constexpr scope(bound& owner, const Given& told, call_site site)
            : owner_(owner), told_(told), site_(site), exceptions_(exceptions_in_flight()),
              allowed_(owner.enter(Action(), told, site)) {
            const auto found = owner.template read<false>();
            for (std::size_t i = 0; i < found.values.size(); ++i) before_[i] = found.values[i];
            if (allowed_) owner.link_.open = this;
        }
        scope(const scope&) = delete;
        scope& operator=(const scope&) = delete;

        /// A function that leaves by an exception may or may not have made the step, and the struct counts as it is.
        constexpr ~scope() noexcept(false) {
            if (!allowed_ || closed_ || owner_.link_.open == nullptr) return;
            if (exceptions_in_flight() <= exceptions_) {
                close(true);
            } else {
                owner_.link_.open = nullptr;
                owner_.link_.adrift = true;
                owner_.inner_.detail_as_last_seen().detail_perhaps(Action(), given_on_entry());
            }
        }

        /// False if the step was refused on entry, under a policy that returns.
        constexpr explicit operator bool() const { return allowed_; }

    private:
        static constexpr int exceptions_in_flight() {
            return std::is_constant_evaluated() ? 0 : std::uncaught_exceptions();
        }

        [[nodiscard]] constexpr auto given_on_entry() const {
            auto before = owner_.template read<false>();
            for (std::size_t i = 0; i < before.values.size(); ++i) before.values[i] = before_[i];
            return before + told_;
        }

        constexpr void close(bool result_is_in_struct) override {
            closed_ = true;
            owner_.link_.open = nullptr;
            // The caller made an input on entry, however long it takes to handle. The component's own steps end now.
            constexpr bool is_input = Action::kind == rule_kind::input;
            const auto take = [&](const auto& values) {
                if constexpr (is_input) owner_.step_of(owner_.inner_.detail_as_last_seen(), Action(), values, site_);
                else owner_.step_of(owner_.inner_, Action(), values, site_);
            };
            if (result_is_in_struct) take(given_on_entry() + owner_.template read<true>());
            else take(given_on_entry());
        }

        bound& owner_;
        Given told_;
        std::array<std::int64_t, detail::flat::tables<Contract::specification>::width> before_ = {};
        call_site site_;
        int exceptions_;
        bool allowed_;
        bool closed_ = false;
    };

    struct [[nodiscard]] unchecked_scope {
        constexpr ~unchecked_scope() {} // NOLINT(modernize-use-equals-default): keeps compilers from calling it unused.
        constexpr explicit operator bool() const { return true; }
    };

    /// The struct must outlive the contract, and be in an initial state.
    constexpr explicit bound(const Struct& state, call_site site = call_site::here())
        : bound(state, Contract(site), site) {}
    constexpr bound([[maybe_unused]] const Struct& state, Contract inner, call_site site = call_site::here())
        : inner_(std::move(inner)) {
        if constexpr (checks) link_.state = &state;
        reset(site);
    }
    explicit bound(const Struct&& state, call_site site = {}) = delete;
    bound(const Struct&& state, Contract inner, call_site site = {}) = delete;
    // A copy would watch the old struct.
    bound(const bound&) = delete;
    bound& operator=(const bound&) = delete;

    /// Starts again, from the struct as it is now.
    constexpr bool reset([[maybe_unused]] call_site site = call_site::here()) {
        // Not checked with the class, since a struct that is nested in the contract's owner cannot be reflected yet.
        static_assert(members::match,
                      "sociable: the struct's members are not named as the module's variables; check the "
                      "spelling, or reflect only the members that are variables");
        if constexpr (checks) {
            link_.open = nullptr;
            link_.adrift = true;
            link_.adrift = !inner_.reset(read<false>(), site);
            return !link_.adrift;
        }
        return true;
    }

    template <fixed_string Action, step_values Values = no_values>
    constexpr auto input_scope(const Values& values = {}, call_site site = call_site::here()) {
        return begin<rule_kind::input, Action>(reader::read(values), site);
    }

    template <fixed_string Action, step_values Values = no_values>
    constexpr auto output_scope(const Values& values = {}, call_site site = call_site::here()) {
        return begin<rule_kind::output, Action>(reader::read(values), site);
    }

    template <fixed_string Action, step_values Values = no_values>
    constexpr auto local_scope(const Values& values = {}, call_site site = call_site::here()) {
        return begin<rule_kind::local, Action>(reader::read(values), site);
    }

    /// The contract within, for questions and for time.
    [[nodiscard]] constexpr Contract& unbound() { return inner_; }

    /// Not for users.
    template <class Action, class Values>
    constexpr bool detail_step(Action action, const Values& values, call_site site) {
        if constexpr (checks) {
            if (link_.open != nullptr) link_.open->close(false);
            return step_of(inner_, action, reader::read(values) + read<true>(), site);
        } else {
            return inner_.detail_step(action, values, site);
        }
    }

private:
    struct link {
        const Struct* state = nullptr;
        open_scope* open = nullptr;
        bool adrift = false; ///< After a violation, the next scope takes the struct as it finds it.
    };
    struct no_link {};

    template <bool Primed>
    [[nodiscard]] constexpr auto read() const {
        return members::template read<Primed>(*link_.state);
    }

    template <rule_kind Kind, fixed_string Action, class Given>
    constexpr auto begin(const Given& told, call_site site) {
        using action = detail::flat::static_action<Kind, Action>;
        if constexpr (checks) {
            return scope<action, Given>(*this, told, site);
        } else {
            inner_.detail_step(action(), told, site);
            return unchecked_scope();
        }
    }

    /// A step within a scope ends that scope's step first.
    template <class Action, class Given>
    constexpr bool enter(Action action, const Given& told, call_site site) {
        if (link_.open != nullptr) link_.open->close(true);
        auto& current = inner_.detail_current(site);
        const auto before = read<false>();
        current.detail_adopt(before, std::exchange(link_.adrift, false), site);
        if (current.detail_allows(action, before + told)) return true;
        link_.adrift = true;
        return current.detail_step(action, before + told, site);
    }

    template <class Checker, class Action, class Given>
    constexpr bool step_of(Checker& checker, Action action, const Given& told, call_site site) {
        link_.adrift = true; // It stays so if the policy throws.
        link_.adrift = !checker.detail_step(action, told, site);
        return !link_.adrift;
    }

    [[no_unique_address]] Contract inner_;
    [[no_unique_address]] std::conditional_t<checks, link, no_link> link_;
};

template <const auto& Module, class Struct, class Policy = on_violation::throws>
using bound_contract = bound<contract<Module, Policy>, Struct>;

} // namespace sociable
