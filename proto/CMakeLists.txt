set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB_RECURSE schemas CONFIGURE_DEPENDS revisit/*.proto)

set(sources ${schemas})
list(TRANSFORM sources REPLACE "^.*/(revisit/[^/]+/[^/]+)\\.proto$" "${generated}/\\1.pb.cc")
list(APPEND sources ${generated}/revisit/v1/service.grpc.pb.cc ${generated}/revisit/work/work.grpc.pb.cc)
list(TRANSFORM sources REPLACE "\\.cc$" ".h" OUTPUT_VARIABLE headers)

add_custom_command(OUTPUT ${sources} ${headers}
  COMMAND ${PROTOC} -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${generated} ${schemas}
  COMMAND ${PROTOC} -I ${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=${generated}
          --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} revisit/v1/service.proto revisit/work/work.proto
  DEPENDS ${schemas}
  COMMENT "Generating code from the .proto files")
add_custom_target(proto_sources DEPENDS ${sources} ${headers})
add_dependencies(generated_sources proto_sources)

revisit_library(revisit_proto FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} PUBLIC revisit_model PkgConfig::revisit_grpc)
target_sources(revisit_proto PRIVATE ${sources})
target_include_directories(revisit_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
add_dependencies(revisit_proto proto_sources)
# Generated code is not held to our warnings, and moves only small messages: compile it quickly.
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "-w;-O1")

# Conversions of what only the server and its workers hold.
if(REVISIT_SERVER)
  revisit_library(revisit_proto_internal FOLDERS internal PUBLIC revisit_pipeline revisit_proto)
  target_compile_options(revisit_proto_internal PRIVATE -O1)
endif()
