#pragma once

#include <sociable/dsl/impl/lowering.hpp>
