add_executable(example_observer main.cpp)
target_link_libraries(example_observer PRIVATE sociable::compiled)
add_test(NAME example_observer COMMAND example_observer)
