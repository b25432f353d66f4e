revisit_library(revisit_server FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} access commands jobs limits rpc
  PUBLIC revisit_storage
  PRIVATE ${GRPC_REFLECTION} PkgConfig::httplib OpenSSL::SSL nlohmann_json::nlohmann_json
          prometheus-cpp::core spdlog::spdlog)
target_compile_options(revisit_server PRIVATE -O1)  # Quicker to compile; the work is in the libraries.

revisit_program(revisit-server main.cc revisit_server)
target_compile_definitions(revisit-server PRIVATE REVISIT_VERSION="${PROJECT_VERSION}")
add_dependencies(binaries revisit-server)
