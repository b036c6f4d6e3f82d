// expect: a member's type does not fit
#include <sociable/bound_contract.hpp>

namespace si = sociable;

constexpr auto s = si::integer<"s", 0, 1>;
constexpr auto door =
    si::module<"Door">(si::locals(s), si::initial(s == 0), si::input<"open">(s == 0 >>= si::next(s) == 1));

struct state {
    BOOST_HANA_DEFINE_STRUCT(state, (double, s));
};

void use(const state& own) { const si::bound_contract<door, state> contract(own); }
