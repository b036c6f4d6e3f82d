#include <converted.hpp>

#include <sociable/io.hpp>

#include <catch2/catch.hpp>

namespace si = sociable;

TEST_CASE("a converted file means what the file means") {
    const si::si_file file = si::read_si_file(AWKWARD_SI);
    static_assert(si::composable(awkward_model::time::spec, awkward_model::time_2::spec));
    CHECK(awkward_model::time_2::spec == file["time"]);

    const si::system converted = awkward_model::time::spec;
    const si::system read = file["Time"];
    REQUIRE(si::compatible(read));
    CHECK(si::refines(converted, read));
    CHECK(si::refines(read, converted));
    CHECK(si::valid_states(converted) == si::valid_states(read));
    for (const si::state& each : si::valid_states(read))
        CHECK(si::post(converted, si::states(read, each)) == si::post(read, si::states(read, each)));

    const si::system whole = si::compose(awkward_model::modules());
    CHECK(si::states(whole, awkward_model::time_late) == si::states(whole, file.stateset("Time.late")));
}
