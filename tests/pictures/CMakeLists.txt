sociable_add_test(pictures_test diagrams.cpp)

add_executable(write_pictures write_pictures.cpp)
target_link_libraries(write_pictures PRIVATE sociable::compiled)
sociable_add_script(pictures_in_chromium in_chromium.py $<TARGET_FILE:write_pictures>)
sociable_add_script(pictures_in_graphviz in_graphviz.py $<TARGET_FILE:write_pictures>)
