sociable_add_folders()

# Its speed is not the point there, and optimising sanitized code is slow.
if(SOCIABLE_SANITIZED)
    target_compile_options(sociable_checker PRIVATE -O0)
endif()
