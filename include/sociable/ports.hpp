#pragma once

// Ports and channels for modules. Needs no BuDDy.

#include <sociable/dsl.hpp>
#include <sociable/dsl/channels.hpp>
#include <sociable/dsl/port_rules.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/dsl/port_definitions.hpp>
#endif
