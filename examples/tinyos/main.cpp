// Finds, explains and mends the fault between two layers of TinyOS. The interfaces are a reconstruction: see radio.hpp.

#include "radio.hpp"

#include <sociable/calls.hpp>

using namespace tinyos;

// The call graph alone shows nothing: no command causes an event.
static_assert(si::compatible(si::call_graph_of(rfm), si::call_graph_of(radio_byte)));

int main() {
    const auto shipped = si::compose(rfm, radio_byte);
    const auto asleep = rfm[mode] == LowPow && radio_byte[mode] == LowPow;
    const si::call_verdict before = si::nothing_lost(shipped, in_step);
    fmt::print("As shipped:\n{}\n\n", before);

    const si::call_verdict after = si::nothing_lost(si::compose(rfm, mended_radio_byte), in_step);
    fmt::print("With the radio powered up first:\n{}\n", after);

    const bool found = !before && before.counterexample()->stack.back().method == "RxMode" &&
                       !si::available_in(shipped, "RBPow1", asleep) && si::nothing_lost(shipped, in_step && !asleep);
    return found && after ? 0 : 1;
}
