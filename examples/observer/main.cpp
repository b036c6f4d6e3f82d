// An observer that detaches itself while its subject walks the list of observers. One interface catches that three
// times: at compile time, in the game, and in the running code.

#include <sociable/calls.hpp>

#include <functional>
#include <vector>

namespace si = sociable;
using si::calls, si::external, si::method, si::next;

namespace {

constexpr auto subject_calls = si::stateful_interface<"Subject">(
    method<"get">(), method<"attach">(), method<"detach_all">(),
    method<"set">(si::never_reaches<"set", "attach", "detach_all">(), calls<"update">()), external<"update">());

// It unsubscribes once it has seen enough.
constexpr auto sated = si::boolean<"sated">;
constexpr auto hasty_observer = si::stateful_interface<"Observer">(
    si::locals(sated),
    method<"update">(si::if_then(sated, calls<"detach_all">(), si::sequence(calls<"get">(), next(sated)))),
    external<"get">(), external<"detach_all">());

// The repair: it only takes note, and unsubscribes from its own event loop.
constexpr auto patient_observer = si::stateful_interface<"Observer">(
    si::locals(sated), method<"update">(calls<"get">(), next(sated)),
    method<"idle">(si::if_then(sated, calls<"detach_all">())), external<"get">(), external<"detach_all">());

static_assert(!si::compatible(si::call_graph_of(subject_calls), si::call_graph_of(hasty_observer)));
static_assert(si::compatible(si::call_graph_of(subject_calls), si::call_graph_of(patient_observer)));

class subject {
public:
    void attach(std::function<void()> update) {
        const si::call_guard<subject_calls, "attach"> guard(this);
        observers_.push_back(std::move(update));
    }

    void detach_all() {
        const si::call_guard<subject_calls, "detach_all"> guard(this);
        observers_.clear();
    }

    void set(int value) {
        const si::call_guard<subject_calls, "set"> guard(this);
        value_ = value;
        for (const std::function<void()>& update : observers_) update();
    }

    [[nodiscard]] int get() const { return value_; }

private:
    std::vector<std::function<void()>> observers_;
    int value_ = 0;
};

bool guard_stops_the_hasty_observer() {
    subject thermometer;
    thermometer.attach([&] {
        if (thermometer.get() > 30) thermometer.detach_all();
    });
    thermometer.set(20);
    try {
        thermometer.set(35);
    } catch (const si::call_violation& found) {
        fmt::print("In the running code:\n{}\n", found.what());
        return true;
    }
    return false;
}

} // namespace

int main() {
    const auto hasty = si::compose_by_stack(subject_calls, hasty_observer);
    fmt::print("In the game:\n{}\n\n", si::nothing_lost(hasty));

    const bool found = si::lost(hasty, "set") == si::states(hasty, sated);
    const bool mended = si::nothing_lost(si::compose(subject_calls, patient_observer));
    return found && mended && guard_stops_the_hasty_observer() ? 0 : 1;
}
