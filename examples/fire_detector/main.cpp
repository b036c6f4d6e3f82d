// The fire alarm of de Alfaro, Faella and Legay, "An Introduction to the Tool Ticc", and what that paper says of it.

#include <sociable/catch2.hpp>

namespace si = sociable;
using si::next;

namespace {

enum class alarm_state { waiting, raised, brigade_called, disabled };
enum class sensor_state { idle, smoke_seen, inactive };

constexpr auto mode = si::enumeration<"mode", alarm_state>;
constexpr auto sensor = si::enumeration<"sensor", sensor_state>;

constexpr auto control_unit = si::module<"ControlUnit">(
    si::locals(mode), si::initial(mode == alarm_state::waiting),
    si::input<"fire">(mode <= alarm_state::raised >>= next(mode) == alarm_state::raised,
                      mode == alarm_state::brigade_called),
    si::input<"disable">(next(mode) == alarm_state::disabled),
    si::output<"call_brigade">(mode == alarm_state::raised >>= next(mode) == alarm_state::brigade_called));

template <si::fixed_string Name>
constexpr auto detector_with(auto... more) {
    return si::module<Name>(
        si::locals(sensor), si::initial(sensor == sensor_state::idle),
        si::input<"smoke">(sensor != sensor_state::inactive >>= next(sensor) == sensor_state::smoke_seen, true),
        si::output<"fire">(sensor == sensor_state::smoke_seen >>= next(sensor) == sensor_state::inactive),
        si::input<"fire">(), // other detectors report too
        more...);
}

constexpr auto detector = detector_with<"Detector">(si::input<"disable">(next(sensor) == sensor_state::inactive));
constexpr auto deaf_detector = detector_with<"DeafDetector">();
constexpr auto attic_detector = si::instance<"Attic">(detector, si::rename_action<"smoke", "attic_smoke">());

static_assert(si::composable(control_unit, detector, attic_detector, deaf_detector));

} // namespace

TEST_CASE("a sound detector may meet smoke and be disabled at any time") {
    const si::system alarm = si::compose(control_unit, detector);
    CHECK(si::reachable(alarm).is_subset_of(si::good_states(alarm)));
    CHECK_THAT(alarm, si::is_unrestricted());
}

TEST_CASE("several detectors report to one control unit by one action") {
    CHECK_THAT(si::compose(si::compose(control_unit, detector), attic_detector), si::is_unrestricted());
}

TEST_CASE("a deaf detector is compatible, but only with an environment that no house provides") {
    const si::system alarm = si::compose(control_unit, deaf_detector);
    CHECK(~si::good_states(alarm) ==
          si::states(alarm, mode == alarm_state::disabled && sensor == sensor_state::smoke_seen));
    CHECK_THAT(alarm, si::is_compatible());
    CHECK_THAT(alarm, si::restricts("smoke", mode == alarm_state::disabled && sensor == sensor_state::idle));
    CHECK_THAT(alarm, si::restricts("disable", sensor == sensor_state::smoke_seen));
    CHECK_THAT(si::close(alarm, "disable"), si::is_unrestricted());
}

TEST_CASE("the brigade can be called, but need not be") {
    const si::system alarm = si::compose(control_unit, detector);
    const auto called = mode == alarm_state::brigade_called;
    CHECK_THAT(alarm, si::satisfies(si::EF(called)));
    CHECK_THAT(alarm, si::satisfies(!si::AF(called)));
    CHECK_THAT(
        si::close(alarm, "disable"),
        si::satisfies(si::AG(si::implies(sensor == sensor_state::smoke_seen, si::AF(called))), si::fairness::to_all()));
}
