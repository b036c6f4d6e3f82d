sociable_add_test(example_scheduler main.cpp)
