sociable_add_folders()
