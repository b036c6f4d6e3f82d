#pragma once

// Modules, and all questions about them. Link with BuDDy and fmt. Exact counts are in <sociable/count.hpp>.

#include <sociable/analysis/check.hpp>
#include <sociable/analysis/compose.hpp>
#include <sociable/analysis/games.hpp>
#include <sociable/analysis/images.hpp>
#include <sociable/analysis/refinement.hpp>
#include <sociable/analysis/restriction.hpp>
#include <sociable/analysis/sanity.hpp>
#include <sociable/analysis/simulation.hpp>
#include <sociable/analysis/strategy.hpp>
#include <sociable/bdd/limits.hpp>
#include <sociable/dsl.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/analysis/definitions.hpp>
#endif
