revisit_library(revisit_server FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} access commands jobs limits rpc web
  PUBLIC revisit_storage
  PRIVATE revisit_web ${GRPC_REFLECTION} PkgConfig::httplib OpenSSL::SSL nlohmann_json::nlohmann_json
          prometheus-cpp::core spdlog::spdlog)
target_compile_options(revisit_server PRIVATE -O1)  # Quicker to compile; the work is in the libraries.
# No code names the service's own descriptor, but reflection and the metrics look it up.
target_link_options(revisit_server INTERFACE
  LINKER:--undefined=descriptor_table_revisit_2fv1_2fservice_2eproto)

revisit_program(revisit-server main.cc revisit_server)
target_compile_definitions(revisit-server PRIVATE REVISIT_VERSION="${PROJECT_VERSION}")
add_dependencies(binaries revisit-server)
