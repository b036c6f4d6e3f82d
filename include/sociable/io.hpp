#pragma once

// Reading `.si` files.

#include <sociable/io/si_file.hpp>
#include <sociable/sociable.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/io/reader_definitions.hpp>
#endif
