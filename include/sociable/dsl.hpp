#pragma once

// Modules and their signatures. Needs no BuDDy.

#include <sociable/dsl/declarations.hpp>
#include <sociable/dsl/instance.hpp>
#include <sociable/dsl/module.hpp>
#include <sociable/dsl/operators.hpp>
#include <sociable/dsl/rules.hpp>
#include <sociable/dsl/signatures.hpp>
#include <sociable/dsl/variables.hpp>
#include <sociable/model/config.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/dsl/definitions.hpp>
#include <sociable/model/definitions.hpp>
#endif
