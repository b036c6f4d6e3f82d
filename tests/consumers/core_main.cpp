#include "modules.hpp"

int main() { return si::composable(tray, make_arm()) ? 0 : 1; }
