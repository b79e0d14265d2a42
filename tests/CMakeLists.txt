# <part>/test_*.c      quick tests
# <part>/kernels_*.c   small cases of every kernel: run on the real device, and again under Oclgrind
# <part>/validate_*.c  long comparisons with published measurements, for `./run validate`
# <part>/soak_*.c      hours of play, for `./run soak` and `./run presets`
# <part>/standin_*.c   modules that stand in for drivers, which tests load from STANDIN_DIR
# fuzz/fuzz_*.c        libFuzzer's targets, for `./run fuzz`
#
# `./run test` runs each quick program once, built with ASan and UBSan. Its plain build would check nothing more, and is
# hardly faster, since most time goes to kernels. `ctest -L plain` runs the plain builds that are left out.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# These run only plainly. MPI keeps memory that cannot be told from our leaks. The room's long clip takes the same host
# code as test_masks does, for thousands of frames.
set(never_sanitized test_ranks test_room_clip)
# This runs both ways, so that every command is also tried in the program as it is shipped.
set(also_plain test_commands)
# These mostly wait for peers and timers, so they may run beside two busy tests.
set(mostly_waiting test_capture test_drives test_osc test_peers test_streams test_window test_monitors test_wayland)
# These start first. Ctest orders the others by their times in its last run.
set(longest test_ranks test_checkpoints test_room_clip test_water_levels kernels_world blender)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(support STATIC ${support_sources})
target_include_directories(support PUBLIC .)
target_link_libraries(support PUBLIC program PkgConfig::CMOCKA)
target_compile_definitions(support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}" UNDINE_PROGRAM="$<TARGET_FILE:undine>")

# Each test links the whole program, which LLD does in a quarter of the time. The program itself keeps the usual linker.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=lld has_lld)
if(has_lld)
  target_link_options(support INTERFACE -fuse-ld=lld)
endif()

target_compile_definitions(support PUBLIC STANDIN_DIR="${CMAKE_CURRENT_BINARY_DIR}")
file(GLOB_RECURSE standins CONFIGURE_DEPENDS standin_*.c)
foreach(source IN LISTS standins)
  get_filename_component(name ${source} NAME_WE)
  add_library(${name} MODULE ${source})
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_include_directories(${name} PRIVATE . ../src)
  target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS})
  add_dependencies(support ${name})
endforeach()

if(UNDINE_SANITIZE)
  target_sources(program INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/sanitize/keep_drivers.c)
endif()

set(UNDINE_ALSO_TEST "" CACHE PATH "A sanitized build folder, whose tests ctest runs in place of most of these")
if(UNDINE_ALSO_TEST)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/also.cmake "subdirs(\"${UNDINE_ALSO_TEST}/tests\")\n")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/also.cmake)
endif()

# The leak checker misreads the thread storage of drivers that were loaded late, and then now and again crashes. LLVM
# replaces the signal stack of the thread that first lists the devices, which ASan then fails to free.
set(sanitizer_environment "ASAN_OPTIONS=intercept_tls_get_addr=0:use_sigaltstack=0"
    "LSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/sanitize/driver_leaks.txt':print_suppressions=0")
# Intel's driver, which the lint installs for its compiler, loads with RTLD_DEEPBIND. ASan refuses that.
if(EXISTS /etc/OpenCL/vendors/pocl.icd)
  list(APPEND sanitizer_environment OCL_ICD_VENDORS=/etc/OpenCL/vendors/pocl.icd)
endif()

function(add_labelled_test name label)
  string(REGEX REPLACE "^oclgrind_" "" program ${name})
  if(UNDINE_SANITIZE)
    set(name sanitized_${name})
  endif()
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 1800)
  if(UNDINE_SANITIZE)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${sanitizer_environment}")
  endif()
  # `./run test` offers five slots: two busy tests take two each, and one that waits takes the last.
  if(NOT program IN_LIST mostly_waiting)
    set_tests_properties(${name} PROPERTIES PROCESSORS 2)
  endif()
  if(program IN_LIST longest)
    set_tests_properties(${name} PROPERTIES COST 1000)
  endif()
endfunction()

# Compiled here too, so that the linter knows them.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
add_library(fuzzers OBJECT EXCLUDE_FROM_ALL ${fuzzers})
target_link_libraries(fuzzers PRIVATE support)

file(GLOB_RECURSE programs CONFIGURE_DEPENDS test_*.c kernels_*.c validate_*.c soak_*.c)
if(NOT MPI_FOUND)
  list(FILTER programs EXCLUDE REGEX "/cluster/")
endif()
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  if(UNDINE_SANITIZE AND (name IN_LIST never_sanitized OR name MATCHES "^validate_"))
    continue()
  endif()
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE support)
  add_dependencies(${name} undine)
  if(name MATCHES "^validate_")
    add_labelled_test(${name} validate $<TARGET_FILE:${name}>)
  elseif(name MATCHES "^soak_")
    continue()
  elseif(UNDINE_ALSO_TEST AND NOT name IN_LIST never_sanitized AND NOT name IN_LIST also_plain)
    add_labelled_test(${name} plain $<TARGET_FILE:${name}>)
  else()
    add_labelled_test(${name} quick $<TARGET_FILE:${name}>)
  endif()
  if(name MATCHES "^kernels_" AND NOT UNDINE_SANITIZE)
    add_labelled_test(oclgrind_${name} quick ${CMAKE_CURRENT_SOURCE_DIR}/support/under-oclgrind $<TARGET_FILE:${name}>)
  endif()
endforeach()

if(NOT UNDINE_SANITIZE)
  file(GLOB examples CONFIGURE_DEPENDS ../examples/*.c)
  add_library(examples OBJECT EXCLUDE_FROM_ALL ${examples})
  target_include_directories(examples PRIVATE ../include)

  add_labelled_test(installed quick ${CMAKE_CURRENT_SOURCE_DIR}/sim/api/use-installed ${PROJECT_BINARY_DIR})
  add_labelled_test(packaged validate ${CMAKE_CURRENT_SOURCE_DIR}/sim/api/use-packaged ${PROJECT_BINARY_DIR})
  set(gpus ${CMAKE_CURRENT_SOURCE_DIR}/gpus)
  add_labelled_test(intel_cpu validate /usr/bin/python3 ${gpus}/intel_cpu.py ${PROJECT_BINARY_DIR})
  add_labelled_test(gpu_compilers validate /usr/bin/python3 ${gpus}/compile_kernels.py --thorough)
  set_tests_properties(intel_cpu gpu_compilers PROPERTIES SKIP_RETURN_CODE 77)
  add_labelled_test(new_imgui validate ${CMAKE_CURRENT_SOURCE_DIR}/app/panel/with-new-imgui ${PROJECT_BINARY_DIR})
  # Debian's Blender takes its Python from the PATH.
  set(with_program env PATH=${PROJECT_BINARY_DIR}:/usr/bin:/bin)
  set(fill_glass ${CMAKE_CURRENT_SOURCE_DIR}/blender/fill_glass.py)
  add_labelled_test(blender quick ${with_program} blender -b --python-exit-code 1 -P ${fill_glass} -- glass)
  add_labelled_test(bpy validate ${with_program} PYTHONPATH=${PROJECT_BINARY_DIR}/bpy python3 ${fill_glass} glass-bpy)
endif()
