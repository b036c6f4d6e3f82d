#include "modules.hpp"

#ifndef WITH_SINGLE_HEADER
#include <sociable/sociable.hpp>
#endif

int main() {
    const si::system cell = si::compose(tray, make_arm());
    const si::state_set forbidden = si::restriction(cell, "load");
    fmt::print("load is no longer allowed when {}\n", forbidden);
    return si::compatible(cell) && forbidden == (si::states(cell, tray[full]) & si::reachable(cell)) ? 0 : 1;
}
