#pragma once

// Reading and writing `.si` files, and the pictures.

#include <sociable/io/convert.hpp>
#include <sociable/io/si_file.hpp>
#include <sociable/pictures.hpp>
#include <sociable/sociable.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/io/reader_definitions.hpp>
#include <sociable/io/writer_definitions.hpp>
#endif
