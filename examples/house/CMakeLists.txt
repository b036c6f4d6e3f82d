sociable_add_test(example_house main.cpp)
