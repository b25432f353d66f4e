revisit_library(revisit_formats FOLDERS formats
  PUBLIC revisit_model
  PRIVATE revisit_imaging fmt::fmt nlohmann_json::nlohmann_json PkgConfig::lzf)

add_subdirectory(sdk)
add_subdirectory(cli)
