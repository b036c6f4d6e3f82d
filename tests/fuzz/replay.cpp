#include "targets.hpp"

#include <catch2/catch.hpp>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace {

/// An input is accepted if its name begins with `good`. Cutting it short anywhere must do no harm either.
void replay(const std::string& folder, bool (*target)(std::string_view)) {
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(FUZZ_INPUTS "/" + folder)) {
        std::ostringstream content;
        content << std::ifstream(entry.path(), std::ios::binary).rdbuf();
        const std::string bytes = content.str();
        INFO(entry.path());
        CHECK(target(bytes) == entry.path().filename().string().starts_with("good"));
        for (std::size_t length = 0; length < bytes.size(); ++length) CHECK_NOTHROW(target(bytes.substr(0, length)));
        ++count;
    }
    CHECK(count > 0);
}

} // namespace

TEST_CASE("the kept inputs of the .si fuzzer") { replay("si", &fuzz::si_text); }

TEST_CASE("the kept inputs of the formula fuzzer") { replay("formula", &fuzz::formula_text); }
