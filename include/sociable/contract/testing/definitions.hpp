#pragma once

#include <sociable/contract/testing/impl/campaign.hpp>
#include <sociable/contract/testing/impl/test_run.hpp>
