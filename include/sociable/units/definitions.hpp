#pragma once

#include <sociable/units/impl/well_formed.hpp>
