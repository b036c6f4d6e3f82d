sociable_add_test(fuzz_inputs replay.cpp)
target_compile_definitions(fuzz_inputs PRIVATE FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")

# Only `run` links it, but it must keep compiling.
add_library(fuzz_entry OBJECT entry.cpp)
target_compile_definitions(fuzz_entry PRIVATE FUZZ_TARGET=si_text)
target_link_libraries(fuzz_entry PRIVATE sociable::compiled)
