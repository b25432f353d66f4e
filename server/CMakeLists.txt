revisit_library(revisit_server
  FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} *
  PUBLIC revisit_site revisit_storage prometheus-cpp::core
  PRIVATE revisit_web ${GRPC_REFLECTION} PkgConfig::httplib PkgConfig::nats OpenSSL::SSL
          nlohmann_json::nlohmann_json spdlog::spdlog)
target_compile_options(revisit_server PRIVATE -O1)  # Quicker to compile; the work is in the libraries.
target_compile_definitions(revisit_server PUBLIC REVISIT_VERSION="${PROJECT_VERSION}")
# No code names the service's own descriptor, but reflection and the metrics look it up.
target_link_options(revisit_server INTERFACE
  LINKER:--undefined=descriptor_table_revisit_2fv1_2fservice_2eproto)

revisit_program(revisit-server main.cc revisit_server)
revisit_program(revisit-worker worker/main.cc revisit_server)
add_dependencies(binaries revisit-server revisit-worker)
