#pragma once

#include <sociable/tilco/impl/execute.hpp>
#include <sociable/tilco/impl/prove.hpp>
