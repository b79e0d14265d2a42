cmake_minimum_required(VERSION 3.18)
project(undine VERSION 0.1.0 LANGUAGES C CXX)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(UNDINE_PROGRAM "Build the program too, and not only the library" ${is_top_level})
option(UNDINE_TESTS "Build the tests" OFF)
option(UNDINE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(UNDINE_FUZZ "Build only the fuzzers, with Clang" OFF)
option(UNDINE_WERROR "Treat warnings in the source as errors" OFF)

if(is_top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_definitions(_GNU_SOURCE CL_TARGET_OPENCL_VERSION=120 UNDINE_VERSION="${PROJECT_VERSION}")
if(UNDINE_TESTS OR UNDINE_FUZZ)
  add_compile_definitions(UNDINE_ASSERTIONS)
endif()
if(UNDINE_SANITIZE)
  # -O1 -g1 saves over a third of the time to compile, and a report still names each frame's file and line.
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

set(warnings -Wall -Wextra -Wshadow -Wformat=2 -Wvla -Wconversion -Wno-sign-conversion -Wno-format-truncation
             "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes>" "$<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>")
if(UNDINE_WERROR)
  list(APPEND warnings -Werror)
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CORE REQUIRED IMPORTED_TARGET OpenCL inih freetype2 fontconfig raqm assimp cglm libzstd stb
                  jansson)
foreach(name meshoptimizer minizip)
  find_library(${name}_library ${name} REQUIRED)
  list(APPEND CORE_LDFLAGS ${${name}_library})
  target_link_libraries(PkgConfig::CORE INTERFACE ${${name}_library})
endforeach()
if(UNDINE_PROGRAM)
  pkg_check_modules(FFMPEG REQUIRED IMPORTED_TARGET libavcodec>=59.37 libavformat libavdevice libswscale libswresample
                    libavutil libgif imagequant libwebp)
  pkg_check_modules(WINDOW REQUIRED IMPORTED_TARGET sdl2>=2.0.22 glew imgui>=1.86 x11 xrandr)
  # SDL.h would bring in every AVX intrinsic, which takes longer to read than most files do to compile.
  target_compile_definitions(PkgConfig::WINDOW INTERFACE SDL_DISABLE_IMMINTRIN_H)
  pkg_check_modules(GEAR REQUIRED IMPORTED_TARGET liblo rtmidi>=5 libsystemd)
endif()

function(sources_of result)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.c")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} kernels/* shaders/* assets/*)
string(REPLACE ";" "|" embedded_list "${embedded}")
add_custom_command(
  OUTPUT embedded_files.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${embedded_list} -DOUTPUT=embedded_files.c
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake
  COMMENT "Embedding kernels, shaders and presets"
  VERBATIM)

set(library_parts core sim)
if(UNDINE_FUZZ)
  include(tests/fuzz/fuzzers.cmake)
  return()
endif()

include(cmake/library.cmake)

if(UNDINE_PROGRAM)
  # All of the program but main(), so that tests can link it.
  sources_of(program_sources render io app)
  list(FILTER program_sources EXCLUDE REGEX "/(main|mpi_module)\\.c$")
  add_library(program STATIC ${program_sources} src/app/panel/gui.cpp)
  target_link_libraries(program PUBLIC core PkgConfig::FFMPEG PkgConfig::WINDOW PkgConfig::GEAR Threads::Threads
                                       ${CMAKE_DL_LIBS})
  target_compile_options(program PRIVATE ${warnings})
  include(cmake/models.cmake)
  include(cmake/thumbnails.cmake)

  add_executable(undine src/app/cli/main.c)
  target_link_libraries(undine PRIVATE program)
  target_compile_options(undine PRIVATE ${warnings})

  # A module, so that a start without mpirun never loads MPI.
  find_package(MPI COMPONENTS C)
  if(MPI_FOUND)
    add_library(undine-mpi MODULE src/io/cluster/mpi_module.c)
    set_target_properties(undine-mpi PROPERTIES PREFIX "")
    target_include_directories(undine-mpi PRIVATE src)
    target_link_libraries(undine-mpi PRIVATE MPI::MPI_C)
    target_compile_options(undine-mpi PRIVATE ${warnings})
    add_dependencies(undine undine-mpi)
    install(TARGETS undine-mpi DESTINATION lib/undine)
  endif()
endif()

include(cmake/install.cmake)

if(UNDINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
