#pragma once

// What a user's code may have done before it includes ours. The standard library, fmt and Catch2 come first, since they
// need not survive the macros.

#include <bits/stdc++.h>
#include <catch2/catch.hpp>
#include <fmt/ranges.h>

using namespace std;

// NOLINTBEGIN(readability-identifier-naming)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) < (b) ? (b) : (a))
#define interface struct
// NOLINTEND(readability-identifier-naming)

/// Uses BuDDy directly, as a user might.
int own_bdd_size();
