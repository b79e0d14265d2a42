# Builds the examples against an installed Undine, or with -DUNDINE_URL=... against a clone of it.
cmake_minimum_required(VERSION 3.18)
project(examples C)

if(UNDINE_URL)
  include(FetchContent)
  FetchContent_Declare(undine GIT_REPOSITORY ${UNDINE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(undine)
else()
  find_package(undine 0.1 REQUIRED)
endif()

add_executable(dam dam.c)
target_link_libraries(dam PRIVATE undine::undine)
add_executable(ink ink.c)
target_link_libraries(ink PRIVATE undine::static)
