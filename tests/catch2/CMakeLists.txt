sociable_add_test(catch2_test matchers.cpp)
