cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(sociable GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
FetchContent_MakeAvailable(sociable)

add_executable(consumer main.cpp modules.cpp)
target_link_libraries(consumer PRIVATE sociable::sociable)
