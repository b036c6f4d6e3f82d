# Each source file here must fail with one error, in the words of its `// expect:` lines.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(folders "$<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>;${SOCIABLE_BOOST_INCLUDE_DIR}")
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_test(NAME must_not_compile/${name}
             COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run.py --compiler ${CMAKE_CXX_COMPILER}
                     "--search=${folders}" ${source})
    set_tests_properties(must_not_compile/${name} PROPERTIES LABELS must_not_compile)
endforeach()
