revisit_library(revisit_formats FOLDERS formats formats/* formats/bags/containers
  PUBLIC revisit_checks revisit_scoring
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::lzf PkgConfig::bag_storage PkgConfig::yaml bz2)

revisit_library(revisit_report FOLDERS report
  PUBLIC revisit_model nlohmann_json::nlohmann_json
  PRIVATE revisit_formats revisit_imaging revisit_web fmt::fmt)
target_compile_definitions(revisit_report PRIVATE REVISIT_FONT_FILE="${REVISIT_FONT_FILE}")

add_subdirectory(sdk)
add_subdirectory(cli)
