cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(sociable REQUIRED COMPONENTS core)

add_executable(consumer core_main.cpp modules.cpp)
target_link_libraries(consumer PRIVATE sociable::core)
