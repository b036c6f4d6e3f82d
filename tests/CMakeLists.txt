find_package(Catch2 REQUIRED)

# Tests are slow to compile and quick to run, and the engine is the reverse. So only the engine is optimised.
target_compile_options(sociable_compiled PRIVATE -O2)

add_library(catch_main STATIC support/catch_main.cpp)
target_link_libraries(catch_main PUBLIC Catch2::Catch2)
target_include_directories(catch_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# One Catch2 program from the given sources.
function(sociable_add_test name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE sociable::compiled catch_main)
    add_test(NAME ${name} COMMAND ${name})
endfunction()

# Each folder with a CMakeLists.txt says what it builds.
function(sociable_add_folders)
    file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

sociable_add_folders()
