sociable_add_test(io_tests reading.cpp refusals.cpp formulas.cpp writing.cpp)
