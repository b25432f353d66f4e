revisit_library(revisit_sdk FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} PUBLIC revisit_proto)
target_compile_options(revisit_sdk PRIVATE -O1)  # Quicker to compile; the work is in the libraries.

# Robots link the SDK into shared libraries too, such as ROS components.
set_target_properties(revisit_model revisit_proto revisit_sdk PROPERTIES POSITION_INDEPENDENT_CODE ON)
