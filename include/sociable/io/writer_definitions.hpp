#pragma once

#include <sociable/io/impl/write_cpp.hpp>
#include <sociable/io/impl/write_si.hpp>
