#pragma once

// The two lowest layers of the TinyOS 4.3 radio stack.
//
// This is a RECONSTRUCTION from section 5 of "Interface Compatibility Checking for Software Modules" (Chakrabarti,
// de Alfaro, Henzinger, Jurdzinski and Mang), not the authors' model, which is in a separate report. From the paper
// come the modules, their three modes, the methods Interrupt, TxBitEvent, RxBitEvent, RxMode and RBPow1, the rule that
// commands cause no events, and the fault. The other methods, the bodies and the repair are ours.

#include <sociable/call_dsl.hpp>

namespace tinyos {

namespace si = sociable;
using si::available_when, si::calls, si::external, si::method, si::next;

enum class radio_mode { Tx, Rx, LowPow };
using enum radio_mode;

inline constexpr auto mode = si::enumeration<"mode", radio_mode>;

/// Commands go down the stack and events go up; a command must not cause an event.
inline constexpr auto no_bit_events = si::never_reaches<"TxBitEvent", "RxBitEvent">();

inline constexpr auto rfm = si::stateful_interface<"RFM">(
    si::locals(mode), method<"TxMode">(available_when(mode != LowPow), next(mode) == Tx),
    method<"RxMode">(available_when(mode != LowPow), next(mode) == Rx), method<"TxBit">(available_when(mode == Tx)),
    method<"RFMPow0">(next(mode) == LowPow), method<"RFMPow1">(available_when(mode == LowPow), next(mode) == Rx),
    method<"Interrupt">(available_when(mode != LowPow), si::never_reaches<"Interrupt">(),
                        si::if_then(mode == Tx, calls<"TxBitEvent">(), calls<"RxBitEvent">())),
    external<"TxBitEvent">(), external<"RxBitEvent">());

/// The byte layer, with `wake_radio` as the way in which it powers up the layer below.
constexpr auto radio_byte_with(auto wake_radio) {
    return si::stateful_interface<"RadioByte">(
        si::locals(mode),
        method<"TxBytes">(available_when(mode == Rx), no_bit_events, next(mode) == Tx, calls<"TxMode", "TxBit">()),
        method<"RBPow0">(available_when(mode != LowPow), no_bit_events, next(mode) == LowPow, calls<"RFMPow0">()),
        method<"RBPow1">(available_when(mode == LowPow), no_bit_events, wake_radio, next(mode) == Rx),
        method<"TxBitEvent">(available_when(mode == Tx),
                             si::choice(calls<"TxBit">(), si::sequence(next(mode) == Rx, calls<"RxMode", "TxDone">()))),
        method<"RxBitEvent">(available_when(mode == Rx), si::choice(true, calls<"RxByteReady">())),
        external<"TxMode">(), external<"RxMode">(), external<"TxBit">(), external<"RFMPow0">(), external<"RFMPow1">(),
        external<"TxDone">(no_bit_events), external<"RxByteReady">(no_bit_events));
}

/// As shipped: it asks a radio that is still powered down to receive.
inline constexpr auto radio_byte = radio_byte_with(calls<"RxMode">());
inline constexpr auto mended_radio_byte = radio_byte_with(calls<"RFMPow1", "RxMode">());

/// The layers are meant to be in the same mode whenever a call comes from outside.
inline constexpr auto in_step = rfm[mode] == radio_byte[mode];

} // namespace tinyos
