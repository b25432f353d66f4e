revisit_library(revisit_cli FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} *
  PUBLIC revisit_model nlohmann_json::nlohmann_json
  PRIVATE revisit_detectors revisit_formats revisit_report revisit_sdk revisit_simulation ZLIB::ZLIB)
target_compile_options(revisit_cli PRIVATE -O1)  # Quicker to compile; the work is in the libraries.
set_source_files_properties(command_line.cc PROPERTIES
  COMPILE_DEFINITIONS REVISIT_VERSION="${PROJECT_VERSION}")

revisit_program(revisit main.cc revisit_cli)
add_dependencies(binaries revisit)
