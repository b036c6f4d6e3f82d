add_executable(example_tinyos main.cpp)
target_link_libraries(example_tinyos PRIVATE sociable::compiled)
add_test(NAME example_tinyos COMMAND example_tinyos)
