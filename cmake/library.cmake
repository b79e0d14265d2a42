# libundine knows no window, no OpenGL and no FFmpeg. `core` has its inner functions too, for the program and the tests.
sources_of(library_sources ${library_parts})
add_library(core STATIC ${library_sources} embedded_files.c)
target_include_directories(core PUBLIC include src ${PROJECT_SOURCE_DIR})
target_link_libraries(core PUBLIC PkgConfig::CORE m)
target_compile_options(core PRIVATE ${warnings})

# One object in which only undine_* is visible, so that no name of ours meets one of the caller's.
add_custom_command(
  OUTPUT libundine.o
  COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:core> -o libundine.o
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=undine_* libundine.o
  DEPENDS core
  VERBATIM)
add_custom_target(sealed DEPENDS libundine.o)

add_library(libundine STATIC libundine.o)
add_library(libundine_shared SHARED libundine.o)
set_target_properties(libundine PROPERTIES EXPORT_NAME static)
set_target_properties(libundine_shared PROPERTIES EXPORT_NAME undine VERSION ${PROJECT_VERSION} SOVERSION 0)
foreach(library libundine libundine_shared)
  add_dependencies(${library} sealed)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME undine LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PRIVATE ${CORE_LDFLAGS} m)
endforeach()
add_library(undine::undine ALIAS libundine_shared)
add_library(undine::static ALIAS libundine)
