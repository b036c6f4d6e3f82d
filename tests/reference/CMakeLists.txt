# The explicit-state implementation that the symbolic engine is tested against, and the random models for both.
add_library(reference STATIC explicit_system.cpp explicit_runs.cpp explicit_logic.cpp random_models.cpp)
target_compile_options(reference PRIVATE -O1)
target_include_directories(reference PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(reference PUBLIC sociable::compiled)
