#pragma once

#include <sociable/io/impl/diagram_of_communication.hpp>
#include <sociable/io/impl/diagram_of_module.hpp>
#include <sociable/io/impl/diagram_of_states.hpp>
#include <sociable/io/impl/diagram_text.hpp>
#include <sociable/io/impl/html.hpp>
