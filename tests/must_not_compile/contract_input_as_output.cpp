// expect: the module has no output of that name
#include <sociable/contract.hpp>

namespace si = sociable;

constexpr auto s = si::integer<"s", 0, 1>;
constexpr auto door =
    si::module<"Door">(si::locals(s), si::initial(s == 0), si::input<"open">(s == 0 >>= si::next(s) == 1));

void use() { si::contract<door, si::on_violation::off>().output<"open">(); }
