// expect: the_contract_is_violated
#include <sociable/contract.hpp>

namespace si = sociable;

constexpr auto s = si::integer<"s", 0, 1>;
constexpr auto door =
    si::module<"Door">(si::locals(s), si::initial(s == 0), si::input<"open">(s == 0 >>= si::next(s) == 1));

constexpr bool opens_twice() {
    si::contract<door> contract;
    contract.input<"open">();
    return contract.input<"open">();
}
constexpr bool done = opens_twice();
