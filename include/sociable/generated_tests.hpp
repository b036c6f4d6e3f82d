#pragma once

// Tests of a real component, generated from its module. Needs no BuDDy.

#include <sociable/contract.hpp>
#include <sociable/contract/testing/test_component.hpp>
#include <sociable/dsl.hpp>

#ifndef SOCIABLE_SEPARATE_COMPILATION
#include <sociable/contract/testing/definitions.hpp>
#endif
