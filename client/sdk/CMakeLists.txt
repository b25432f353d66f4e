revisit_library(revisit_sdk FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} PUBLIC revisit_proto)
target_compile_options(revisit_sdk PRIVATE -O1)  # Quicker to compile; the work is in the libraries.
