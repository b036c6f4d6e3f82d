#pragma once

#include <sociable/io/impl/si_file.hpp>
