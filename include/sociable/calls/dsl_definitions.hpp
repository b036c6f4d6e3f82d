#pragma once

#include <sociable/calls/impl/description.hpp>
#include <sociable/calls/impl/guard_stack.hpp>
#include <sociable/calls/impl/stateful.hpp>
#include <sociable/calls/impl/stateless.hpp>
