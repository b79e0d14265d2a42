# The trained models. `./run` fetches them; without them everything still builds and installs.
# Any other build folder, such as the sanitizers', gets a link to them.
set(fetched_models ${PROJECT_SOURCE_DIR}/build/models)
if(NOT PROJECT_BINARY_DIR STREQUAL "${PROJECT_SOURCE_DIR}/build" AND NOT EXISTS ${PROJECT_BINARY_DIR}/models)
  file(CREATE_LINK ${fetched_models} ${PROJECT_BINARY_DIR}/models RESULT ignored SYMBOLIC)
endif()

# By name, since installing the folder would copy that link instead.
set(model_files selfie_segmentation.tflite palm_detection_lite.tflite hand_landmark_lite.tflite LICENSE)
list(TRANSFORM model_files PREPEND ${PROJECT_BINARY_DIR}/models/)
install(FILES ${model_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/undine/models OPTIONAL)

# The installed program looks for them relative to itself, so the prefix may be moved.
file(RELATIVE_PATH installed_models ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/undine/models)
set_source_files_properties(src/io/neural/model_files.c PROPERTIES COMPILE_DEFINITIONS
                            INSTALLED_MODELS="${installed_models}")
