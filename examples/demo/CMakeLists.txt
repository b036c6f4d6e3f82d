add_executable(demo main.cpp)
# Header-only, because that is the quickest way to a first result.
target_link_libraries(demo PRIVATE sociable::sociable)
target_compile_options(demo PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_test(NAME demo COMMAND demo)
