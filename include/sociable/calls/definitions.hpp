#pragma once

#include <sociable/calls/impl/availability.hpp>
