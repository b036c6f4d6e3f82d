cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

add_subdirectory(sociable)

if(SOCIABLE_CORE_ONLY)
    add_executable(consumer core_main.cpp modules.cpp)
    target_link_libraries(consumer PRIVATE sociable::core)
else()
    add_executable(consumer main.cpp modules.cpp)
    target_link_libraries(consumer PRIVATE sociable::sociable)
endif()
