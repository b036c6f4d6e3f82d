#pragma once

// A run as an HTML page; modules and systems as DOT and Mermaid.

#include <sociable/io/diagram.hpp>
#include <sociable/io/html.hpp>
#include <sociable/sociable.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/io/picture_definitions.hpp>
#endif
