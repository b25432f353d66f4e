# The page's files, with Debian's three.js, as part of the binaries.
find_path(THREE_DIR three.module.js PATHS /usr/share/javascript/three REQUIRED)
set(three ${THREE_DIR}/three.module.js)
set(controls ${CMAKE_CURRENT_BINARY_DIR}/OrbitControls.js)
file(READ ${THREE_DIR}/examples/jsm/controls/OrbitControls.js text)
string(REPLACE "\"../../../build/three.module.js\"" "'./three.module.js'" text "${text}")
file(GENERATE OUTPUT ${controls} CONTENT "${text}")

file(GLOB files CONFIGURE_DEPENDS page/*.js page/*.css page/*.html page/*.svg)
list(APPEND files ${three} ${controls})

# Assembler, which takes a file in as it is. The table has a name, a start and an end for each.
set(data "")
set(table "")
foreach(file IN LISTS files)
  cmake_path(GET file FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} id)
  string(APPEND data ".L${id}: .asciz \"${name}\"\n.L${id}_start: .incbin \"${file}\"\n.L${id}_end:\n")
  string(APPEND table ".dc.a .L${id}, .L${id}_start, .L${id}_end\n")
endforeach()
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.s)
file(GENERATE OUTPUT ${embedded} CONTENT ".section .rodata\n${data}
.section .data.rel.ro, \"aw\"\n.balign 8\n.globl revisit_web_files\nrevisit_web_files:\n${table}.dc.a 0, 0, 0
.section .note.GNU-stack, \"\", %progbits\n")
add_custom_command(OUTPUT embedded.o
  COMMAND ${CMAKE_C_COMPILER} -c ${embedded} -o embedded.o
  DEPENDS ${embedded} ${files}
  COMMENT "Embedding the web page")

revisit_library(revisit_web FOLDERS ${CMAKE_CURRENT_SOURCE_DIR})
target_sources(revisit_web PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.o)
