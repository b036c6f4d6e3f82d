#pragma once

#include <sociable/contract.hpp>

#include <stdexcept>

/// The violation that the steps throw.
template <class Steps>
sociable::violation violation_in(Steps steps) {
    try {
        steps();
    } catch (const sociable::violation& found) {
        return found;
    }
    throw std::logic_error("there was no violation");
}
