sociable_add_test(example_brakes main.cpp)
