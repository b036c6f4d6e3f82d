find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(sociable_checker main.cpp options.cpp console.cpp questions.cpp reporter.cpp exports.cpp simulate.cpp)
set_target_properties(sociable_checker PROPERTIES OUTPUT_NAME sociable)
target_compile_options(sociable_checker PRIVATE -O2)
target_link_libraries(sociable_checker PRIVATE sociable::compiled CLI11::CLI11 nlohmann_json::nlohmann_json)
