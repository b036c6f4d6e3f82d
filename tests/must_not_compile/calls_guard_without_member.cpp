// expect: available_when reads Variable; give the guard a struct
// expect: "is_open"

#include <sociable/call_dsl.hpp>

namespace si = sociable;

constexpr auto is_open = si::boolean<"is_open">;
constexpr auto file =
    si::stateful_interface<"File">(si::locals(is_open), si::method<"read">(si::available_when(is_open)));

struct file_state {
    BOOST_HANA_DEFINE_STRUCT(file_state, (bool, opened));
};

void read_file(const file_state& state) { const si::call_guard<file, "read"> guard(state); }
