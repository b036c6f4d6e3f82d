cmake_minimum_required(VERSION 3.21)
project(sociable VERSION 0.1.0 LANGUAGES CXX)

find_package(fmt REQUIRED)
find_path(SOCIABLE_BOOST_INCLUDE_DIR boost/hana.hpp REQUIRED)
find_library(SOCIABLE_BUDDY_LIBRARY bdd REQUIRED)
find_package(Threads REQUIRED)

# Signatures, contracts and monitors: all that needs no BuDDy.
add_library(sociable_core INTERFACE)
add_library(sociable::core ALIAS sociable_core)
target_include_directories(sociable_core INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_include_directories(sociable_core SYSTEM INTERFACE ${SOCIABLE_BOOST_INCLUDE_DIR})
target_compile_features(sociable_core INTERFACE cxx_std_20)
target_link_libraries(sociable_core INTERFACE fmt::fmt)

add_library(sociable_sociable INTERFACE)
add_library(sociable::sociable ALIAS sociable_sociable)
target_link_libraries(sociable_sociable INTERFACE sociable_core ${SOCIABLE_BUDDY_LIBRARY} Threads::Threads)

if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_CXX_EXTENSIONS OFF)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    add_compile_options(-Wall -Wextra -Wconversion -Werror)
endif()

# The same library with its function bodies compiled once, so that source files compile much faster.
add_library(sociable_compiled STATIC EXCLUDE_FROM_ALL)
add_library(sociable::compiled ALIAS sociable_compiled)
file(GLOB_RECURSE definitions CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include include/*definitions.hpp)
foreach(header IN LISTS definitions)
    string(MAKE_C_IDENTIFIER ${header} name)
    file(CONFIGURE OUTPUT compiled/${name}.cpp CONTENT "#include <${header}>\n")
    target_sources(sociable_compiled PRIVATE ${PROJECT_BINARY_DIR}/compiled/${name}.cpp)
endforeach()
target_compile_definitions(sociable_compiled PUBLIC SOCIABLE_SEPARATE_COMPILATION)
target_link_libraries(sociable_compiled PUBLIC sociable_sociable)

if(PROJECT_IS_TOP_LEVEL)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(examples)
endif()
