find_package(Python3 REQUIRED COMPONENTS Interpreter)

foreach(topic IN ITEMS answers limits)
    add_test(NAME checker_${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py)
    set_tests_properties(checker_${topic} PROPERTIES ENVIRONMENT SOCIABLE=$<TARGET_FILE:sociable_checker>)
endforeach()

# The compiler is the judge of what `convert` writes.
set(converted ${CMAKE_CURRENT_BINARY_DIR}/converted.hpp)
add_custom_command(
    OUTPUT ${converted}
    COMMAND sociable_checker convert ${CMAKE_CURRENT_SOURCE_DIR}/awkward.si --output ${converted}
    DEPENDS sociable_checker awkward.si)
sociable_add_test(converted_tests converted.cpp ${converted})
target_include_directories(converted_tests PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(converted_tests PRIVATE AWKWARD_SI="${CMAKE_CURRENT_SOURCE_DIR}/awkward.si")
