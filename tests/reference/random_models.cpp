#include "random_models.hpp"

#include <array>
#include <map>

namespace reference {
namespace {

using si::detail::domain_kind;
using si::detail::op;
using si::detail::variable_ptr;
using variables = std::vector<variable_ptr>;

enum class colour { red = 1, green = 5, blue = 6 };

// Terms are put together directly, since the kind of each variable is known only at run time.
class writer {
public:
    explicit writer(random_models& random) : random_(random) {}

    template <class Items>
    auto pick(const Items& items) {
        return items[random_.below(items.size())];
    }

    si::condition test(const variables& over, op tense = op::current, int depth = 1) {
        if (depth > 0 && random_.chance(35)) {
            const si::condition left = test(over, tense, depth - 1);
            const si::condition right = test(over, op::current, depth - 1);
            return join(pick(std::array{op::conjunction, op::disjunction, op::disjunction, op::implication}),
                        left.detail_terms(), right.detail_terms());
        }
        if (over.empty()) return true;
        const variable_ptr subject = pick(over);
        if (subject->values.kind == domain_kind::boolean)
            return random_.chance(50) ? si::condition(read(subject, tense)) : !si::condition(read(subject, tense));
        const op relation =
            pick(std::array{op::equal, op::not_equal, op::less, op::less_equal, op::greater, op::greater_equal});
        return join(relation, read(subject, tense), value_for(subject, over));
    }

    si::condition assignment(const variable_ptr& target, const variables& over) {
        return join(op::equal, read(target, op::next), value_for(target, over));
    }

    si::condition effect(const variable_ptr& target, const variables& over) {
        if (target->values.kind == domain_kind::clock || random_.chance(75)) return assignment(target, over);
        return random_.chance(50) ? si::condition(read(target, op::nondet))
                                  : join(op::not_equal, read(target, op::next), value_for(target, over));
    }

    static si::detail::expression read(const variable_ptr& variable, op tense) { return {{tense, 0, variable}}; }

    static si::condition join(op kind, const si::detail::expression& left, const si::detail::expression& right) {
        return si::condition(si::detail::combine(kind, left, right));
    }

private:
    si::detail::expression value_for(const variable_ptr& subject, const variables& over) {
        const si::detail::domain& values = subject->values;
        if (values.kind == domain_kind::boolean)
            return (random_.chance(70) ? si::condition(random_.chance(50)) : test(over, op::current, 0)).detail_terms();
        // A module's clock has its top value by now, and questions may not reach it.
        const std::int64_t clock_bound = subject->owner.empty() ? 2 : values.high - 1;
        const std::int64_t high = values.kind == domain_kind::clock ? clock_bound : values.high;
        const std::int64_t constant =
            values.low + static_cast<std::int64_t>(random_.below(static_cast<std::size_t>(high - values.low + 1)));
        if (values.kind != domain_kind::integer || random_.chance(55))
            return {{op::number, constant, values.kind == domain_kind::enumeration ? subject : nullptr}};
        variable_ptr other = pick(over);
        if (other->values.kind != domain_kind::integer) other = subject;
        const si::number x(read(subject, op::current));
        const si::number y(read(other, op::current));
        return pick(
                   std::array<si::number, 9>{y, x + 1, x + 1, x - 1, -y, x * y, (x + 1) % 3, x / y, si::natural(x - y)})
            .detail_terms();
    }

    random_models& random_;
};

struct scope {
    variables locals;
    variables all;
};

si::part input_rule(random_models& random, const std::string& action, const scope& own) {
    writer write(random);
    const variables globals(own.all.begin() + std::ssize(own.locals), own.all.end());
    std::vector<si::command> cases;
    for (std::size_t count = random.below(3); count > 0; --count) {
        const bool last = count == 1 && random.chance(60);
        const si::condition guard =
            last ? si::condition(true) : (random.chance(25) ? write.test(globals, op::next) : write.test(own.all));
        si::condition assignments = true;
        for (std::size_t i = 0; i < own.locals.size(); ++i) {
            if (random.chance(40)) continue;
            assignments = assignments && write.assignment(own.locals[i], own.all);
            // A later value may read an earlier one.
            if (i + 1 < own.locals.size() && own.locals[i + 1]->values.kind == domain_kind::boolean &&
                random.chance(50)) {
                const si::condition earlier = write.test({own.locals[i]}, op::next, 0);
                assignments = assignments &&
                              writer::join(op::equal, writer::read(own.locals[++i], op::next), earlier.detail_terms());
            }
        }
        cases.push_back(guard >>= assignments);
    }
    if (globals.empty() || random.chance(70)) return si::input(action, cases);
    const si::condition first = write.test(globals, op::next);
    const si::condition second = write.test(own.all);
    return si::input(action, cases, si::assume(first, second));
}

std::vector<si::command> alternatives(random_models& random, const variables& written, const variables& read) {
    writer write(random);
    std::vector<si::command> commands;
    for (std::size_t count = 1 + random.below(2); count > 0; --count) {
        const si::condition guard = write.test(read);
        si::condition effect = true;
        for (const variable_ptr& each : written)
            if (random.chance(each->name == "x" ? 80 : 35)) effect = effect && write.effect(each, read);
        commands.push_back(guard >>= effect);
    }
    return commands;
}

/// Six inputs come first, then three outputs, then the local rules.
si::part rule_at(std::size_t position, random_models& random, const std::string& action, const scope& own) {
    if (position < 6) return input_rule(random, action, own);
    if (position < 9) return si::output(action, alternatives(random, own.all, own.all));
    return si::local(action, alternatives(random, own.locals, own.all));
}

si::part declared(variables locals, variables stateless) {
    return si::part(si::detail::module_description{{}, {}, std::move(locals), std::move(stateless)});
}

} // namespace

std::size_t random_models::below(std::size_t bound) {
    state_ = (state_ * 6364136223846793005U) + 1442695040888963407U;
    return ((state_ ^ (state_ >> 29U)) * 0xbf58476d1ce4e5b9U >> 33U) % bound;
}

si::model random_models::module(const std::string& name, std::uint64_t seed, std::size_t variation) const {
    random_models random(seed);
    writer write(random);
    const auto low = static_cast<std::int64_t>(random.below(2)) - 1;
    const auto x = si::make_integer("x", low, low + 1 + static_cast<std::int64_t>(random.below(3)));
    const auto clock = si::make_clock("c");
    scope own{{x.declaration()}, {}};
    const bool timed = with_clocks_ && random.chance(70);
    if (timed) own.locals.push_back(clock.declaration());
    else if (random.chance(30)) own.locals.push_back(si::make_boolean("b").declaration());
    own.all = own.locals;
    variables stateless;
    for (const variable_ptr& each : {si::make_boolean("g").declaration(), si::make_integer("h", -1, 1).declaration(),
                                     si::make_enumeration<colour>("e").declaration()}) {
        if (!random.chance(each->name == "g" ? 45 : 15)) continue;
        own.all.push_back(each);
        if (random.chance(50)) stateless.push_back(each);
    }
    std::vector<si::part> parts{declared(own.locals, stateless),
                                si::initial(random.chance(80) ? si::condition(x == low) : write.test(own.all))};
    for (const bool of_input : {true, false}) {
        si::condition invariant = true;
        if (random.chance(20)) invariant = x == low || write.test(own.all);
        if (timed && random.chance(of_input ? 30 : 60))
            invariant = invariant && (clock <= 2 || write.test({x.declaration()}));
        parts.push_back(of_input ? si::input_invariant(invariant) : si::output_invariant(invariant));
    }
    const std::array<std::string, 11> actions = {"a", "ab", "b", "c", "a*", "*", "a", "ab", "b", "t", "t"};
    for (std::size_t i = 0; i < actions.size(); ++i) {
        const bool varied = variation > 0 && variation % actions.size() == i;
        random_models rule((seed * 31) + i + (varied ? variation * 1000 : 0));
        if (!rule.chance(i == 4 || i == 5 ? 20 : 40)) continue;
        parts.push_back(rule_at(i, rule, actions[i], own));
    }
    return si::module(name, parts);
}

std::vector<si::model> random_models::modules(std::size_t most) {
    constexpr std::size_t few_enough = 150;
    const std::size_t count = (std::min)(most, 1 + below(most + 1));
    for (;;) {
        std::vector<si::model> made;
        for (char name = 'P'; made.size() < count; ++name) made.push_back(module({name}, below(1U << 30U)));
        if (state_count(made) <= few_enough) return made;
    }
}

si::condition random_models::condition(const std::vector<si::model>& over) {
    variables all;
    for (const si::model& each : over)
        all.insert(all.end(), each.detail_data().variables.begin(), each.detail_data().variables.end());
    return writer(*this).test(all);
}

si::formula random_models::formula(const std::vector<si::model>& over, int depth) {
    if (depth == 0) return condition(over);
    const si::formula p = formula(over, static_cast<int>(below(static_cast<std::size_t>(depth))));
    const si::formula q = formula(over, depth - 1);
    const si::player who = chance(50) ? si::player::input : si::player::output;
    const std::vector<si::formula> options = {!q,
                                              p && q,
                                              p || q,
                                              implies(p, q),
                                              EX(q),
                                              AX(q),
                                              EX(who, q),
                                              AX(who, q),
                                              EF(q),
                                              AF(q),
                                              EG(q),
                                              AG(q),
                                              EU(p, q),
                                              AU(p, q),
                                              EW(p, q),
                                              AW(p, q),
                                              can_force_next(who, q),
                                              can_force(who, q),
                                              can_keep(who, q),
                                              can_keep_until(who, p, q)};
    return options[below(options.size())];
}

std::size_t state_count(const std::vector<si::model>& modules) {
    std::map<std::string, std::size_t> sizes;
    for (const si::model& each : modules)
        for (const variable_ptr& variable : each.detail_data().variables)
            sizes[variable->full_name()] = static_cast<std::size_t>(variable->values.high - variable->values.low + 1);
    std::size_t count = 1;
    for (const auto& [name, size] : sizes) count *= size;
    return count;
}

std::string text_of(const std::vector<si::model>& modules) {
    std::string text;
    for (const si::model& each : modules) text += to_string(each);
    return text;
}

} // namespace reference
