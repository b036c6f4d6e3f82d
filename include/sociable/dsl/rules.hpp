#pragma once

#include <sociable/dsl/commands.hpp>
#include <sociable/dsl/part.hpp>

#include <boost/hana/at.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/unpack.hpp>

#include <utility>

namespace sociable {
namespace detail::dsl {

/// A rule whose action is in its type. `Commands` are `guarded` and, in an input, `assumption`.
template <rule_kind Kind, fixed_string Action, class... Commands>
struct static_rule : static_part {
    static constexpr rule_kind kind = Kind;
    static constexpr std::string_view action = Action.view();
    boost::hana::basic_tuple<Commands...> commands;
    call_site site;

    void lower(module_description& out) const {
        rule& lowered_rule = start_rule(out, Kind, action, locate(site));
        boost::hana::unpack(commands, [&](const Commands&... each) { (each.lower(lowered_rule), ...); });
    }

    static constexpr void trace(outline& out, pass now) {
        if (now != pass::rest) return;
        out.begin_rule(Kind, action);
        if ((0 + ... + int{is_assumption<Commands>}) > 1) out.report(misuse::repeated_assumption);
        (Commands::template trace<Kind>(out), ...);
        out.end_rule();
    }
};

template <rule_kind Kind, class... Commands>
part make_dynamic_rule(std::string_view action, const location& where, const Commands&... commands) {
    module_description fragment;
    [[maybe_unused]] rule& made = start_rule(fragment, Kind, action, where);
    (lower_command(made, commands), ...);
    return part(std::move(fragment));
}

template <rule_kind Kind, fixed_string Action, class... Commands>
constexpr auto make_rule(call_site site, const Commands&... commands) {
    if constexpr ((static_command<Commands> && ...)) {
        (check_constants(to_command(commands)), ...);
        return static_rule<Kind, Action, decltype(to_command(commands))...>{
            {}, boost::hana::make_basic_tuple(to_command(commands)...), site};
    } else {
        return make_dynamic_rule<Kind>(Action.view(), locate(site), commands...);
    }
}

/// Stands for an argument that was not given.
struct gap {};

template <class T>
concept output_argument = std::same_as<T, gap> || alternatives<T>;

template <class T>
concept input_argument = output_argument<T> || is_assumption<T>;

/// The arguments before the first gap, as commands. It does not depend on the action, so rules of one shape share it.
template <class... Arguments>
constexpr auto before_gaps(const Arguments&... arguments) {
    constexpr std::size_t given = (0U + ... + (std::same_as<Arguments, gap> ? 0U : 1U));
    const boost::hana::basic_tuple<const Arguments*...> all(&arguments...);
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
        return boost::hana::make_basic_tuple(*boost::hana::at_c<I>(all)...);
    }(std::make_index_sequence<given>());
}

template <rule_kind Kind, fixed_string Action, class... Commands>
constexpr auto make_rule_from(call_site site, const boost::hana::basic_tuple<Commands...>& commands) {
    return boost::hana::unpack(commands,
                               [&](const Commands&... each) { return make_rule<Kind, Action>(site, each...); });
}

inline constexpr std::size_t most_located_commands = 12;

} // namespace detail::dsl

// No default argument can follow a parameter pack, and only a default argument can record the caller's line. So
// each rule word takes up to twelve commands one by one, and has a second form, without the line, for more.
#define SOCIABLE_DETAIL_RULE_WORD(word, argument)                                                                      \
    template <fixed_string Action, detail::dsl::argument C1 = detail::dsl::gap,                                        \
              detail::dsl::argument C2 = detail::dsl::gap, detail::dsl::argument C3 = detail::dsl::gap,                \
              detail::dsl::argument C4 = detail::dsl::gap, detail::dsl::argument C5 = detail::dsl::gap,                \
              detail::dsl::argument C6 = detail::dsl::gap, detail::dsl::argument C7 = detail::dsl::gap,                \
              detail::dsl::argument C8 = detail::dsl::gap, detail::dsl::argument C9 = detail::dsl::gap,                \
              detail::dsl::argument C10 = detail::dsl::gap, detail::dsl::argument C11 = detail::dsl::gap,              \
              detail::dsl::argument C12 = detail::dsl::gap>                                                            \
    constexpr auto word(const C1& c1 = {}, const C2& c2 = {}, const C3& c3 = {}, const C4& c4 = {}, const C5& c5 = {}, \
                        const C6& c6 = {}, const C7& c7 = {}, const C8& c8 = {}, const C9& c9 = {},                    \
                        const C10& c10 = {}, const C11& c11 = {}, const C12& c12 = {},                                 \
                        call_site site = call_site::here()) {                                                          \
        return detail::dsl::make_rule_from<detail::rule_kind::word, Action>(                                           \
            site, detail::dsl::before_gaps(c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12));                        \
    }                                                                                                                  \
    template <fixed_string Action, detail::dsl::argument... Commands>                                                  \
        requires(sizeof...(Commands) > detail::dsl::most_located_commands)                                             \
    constexpr auto word(const Commands&... commands) {                                                                 \
        return detail::dsl::make_rule<detail::rule_kind::word, Action>({}, commands...);                               \
    }                                                                                                                  \
    template <detail::dsl::argument... Commands>                                                                       \
    part word(const detail::located_name& action, const Commands&... commands) {                                       \
        return detail::dsl::make_dynamic_rule<detail::rule_kind::word>(action.text, action.where, commands...);        \
    }

/// `input<"a">(commands...)` or `input("a", commands...)`: the module accepts `a`, or every action of a pattern such
/// as `a_*`. The first command whose guard is true assigns the locals; `assume(...)` constrains the globals.
SOCIABLE_DETAIL_RULE_WORD(input, input_argument)

/// `output<"a">(commands...)` or `output("a", commands...)`: the module may send `a` by any one of the commands.
SOCIABLE_DETAIL_RULE_WORD(output, output_argument)

/// `local<"a">(commands...)` or `local("a", commands...)`: a move that writes only locals, and that nobody hears.
SOCIABLE_DETAIL_RULE_WORD(local, output_argument)

#undef SOCIABLE_DETAIL_RULE_WORD

} // namespace sociable
