# Each source file here must fail with one error, in the words of its `// expect:` lines.
if(SOCIABLE_SANITIZED)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    sociable_add_script(must_not_compile/${name} run.py --compiler ${CMAKE_CXX_COMPILER} ${source}
                        "--search=$<JOIN:$<TARGET_PROPERTY:sociable::core,INTERFACE_INCLUDE_DIRECTORIES>,:>")
endforeach()
