# Linked without BuDDy, to keep the promise that none is needed.
add_executable(test_units rules.cpp)
target_link_libraries(test_units PRIVATE sociable::core catch_main)
add_test(NAME test_units COMMAND test_units)
