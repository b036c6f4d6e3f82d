#pragma once

#include <sociable/analysis/impl/check.hpp>
#include <sociable/analysis/impl/compose.hpp>
#include <sociable/analysis/impl/dead_rules.hpp>
#include <sociable/analysis/impl/deadlock.hpp>
#include <sociable/analysis/impl/formula.hpp>
#include <sociable/analysis/impl/games.hpp>
#include <sociable/analysis/impl/images.hpp>
#include <sociable/analysis/impl/refinement.hpp>
#include <sociable/analysis/impl/restriction.hpp>
#include <sociable/analysis/impl/simulation.hpp>
#include <sociable/analysis/impl/state.hpp>
#include <sociable/analysis/impl/state_set.hpp>
#include <sociable/analysis/impl/strategy.hpp>
#include <sociable/analysis/impl/system.hpp>
#include <sociable/analysis/impl/trace.hpp>
#include <sociable/analysis/impl/vacuity.hpp>
