sociable_add_test(token_ring token_ring.cpp)
