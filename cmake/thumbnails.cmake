# The presets' small pictures, which docs/make-pictures draws. They go into the program, and not into the library.
file(GLOB thumbnails CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} docs/pictures/thumbnails/*.jpg)
string(REPLACE ";" "|" thumbnail_list "${thumbnails}")
add_custom_command(
  OUTPUT thumbnail_files.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${thumbnail_list} -DOUTPUT=thumbnail_files.c
          -DTABLE=thumbnail_files -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${thumbnails} cmake/embed.cmake
  COMMENT "Embedding the presets' pictures"
  VERBATIM)
target_sources(program PRIVATE ${PROJECT_BINARY_DIR}/thumbnail_files.c)
