# Only the parsers and what they need, as the rest would take minutes more to build.
add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -O1)
add_link_options(-fsanitize=fuzzer,address,undefined)
sources_of(parsers ${library_parts} io/net io/system)
file(GLOB media CONFIGURE_DEPENDS src/io/camera/camera_log_*.c)
file(GLOB neural CONFIGURE_DEPENDS src/io/neural/*.c)
list(FILTER neural EXCLUDE REGEX "/model_files\\.c$")
add_library(parsers STATIC ${parsers} ${media} ${neural} embedded_files.c src/app/runtime/input_reader.c
            src/app/runtime/input_writer.c src/app/runtime/cue.c src/app/remote/requests.c
            src/io/video/decoder.c src/io/video/demuxer.c src/io/video/ffmpeg.c src/io/video/growing_file.c
            src/io/video/alpha.c src/io/video/diagnosis.c src/io/video/muxer.c src/io/video/picture_queue.c
            src/io/video/faststart.c)
target_include_directories(parsers PUBLIC include src tests ${PROJECT_SOURCE_DIR})
target_compile_definitions(parsers PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(parsers PUBLIC PkgConfig::CORE PkgConfig::FFMPEG PkgConfig::GEAR m)

file(GLOB fuzzers CONFIGURE_DEPENDS tests/fuzz/fuzz_*.c)
foreach(source IN LISTS fuzzers)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE parsers)
endforeach()
