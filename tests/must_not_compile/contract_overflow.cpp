// expect: arithmetic may exceed 64 bits
#include <sociable/contract.hpp>

namespace si = sociable;

constexpr auto s = si::integer<"s", 0, 1>;
constexpr auto big = si::module<"Big">(si::locals(s), si::output<"o">((s + 1) * INT64_MAX > 0));

void use() { si::contract<big>().output<"o">(); }
