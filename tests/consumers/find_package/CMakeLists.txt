cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(sociable 0.1 REQUIRED)
# A project may well ask twice.
find_package(sociable REQUIRED COMPONENTS compiled)

add_executable(consumer main.cpp modules.cpp)
target_link_libraries(consumer PRIVATE sociable::sociable)

add_executable(compiled_consumer EXCLUDE_FROM_ALL main.cpp modules.cpp)
target_link_libraries(compiled_consumer PRIVATE sociable::compiled)
