# Linked without BuDDy, to keep the promise that none is needed.
add_executable(test_call_dsl guard.cpp stateless.cpp)
target_link_libraries(test_call_dsl PRIVATE sociable::core Threads::Threads catch_main)
add_test(NAME test_call_dsl COMMAND test_call_dsl)

sociable_add_test(test_calls stateful.cpp random_games.cpp explicit_game.cpp)
set_source_files_properties(explicit_game.cpp PROPERTIES COMPILE_OPTIONS -O2)
