#pragma once

#include <sociable/tilco/impl/diagram.hpp>
#include <sociable/tilco/impl/formula.hpp>
#include <sociable/tilco/impl/formula_text.hpp>
#include <sociable/tilco/impl/monitor.hpp>
#include <sociable/tilco/impl/run.hpp>
#include <sociable/tilco/impl/translate.hpp>
