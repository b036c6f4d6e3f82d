#pragma once

#include <sociable/analysis/monitor/impl/monitor.hpp>
