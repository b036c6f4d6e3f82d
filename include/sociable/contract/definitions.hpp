#pragma once

#include <sociable/contract/impl/explain.hpp>
#include <sociable/contract/impl/text.hpp>
