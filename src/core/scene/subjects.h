/* What a layer can show. A row gives its name in C, its word in a scene, its default gradient, and the file
 * src/render/layers/layer_<last>.c that draws it. */
#pragma once

// clang-format off
#define EACH_SUBJECT(ROW) \
    ROW(SHOW_DYE, "dye", NULL, dye) \
    ROW(SHOW_VELOCITY, "velocity", "viridis", field) \
    ROW(SHOW_PRESSURE, "pressure", "cold-hot", field) \
    ROW(SHOW_TEMPERATURE, "temperature", "black-body", field) \
    ROW(SHOW_VORTICITY, "vorticity", "cold-hot", field) \
    ROW(SHOW_CAMERA, "camera", NULL, camera) \
    ROW(SHOW_PICTURE, "picture", NULL, picture) \
    ROW(SHOW_TRACERS, "tracers", NULL, tracers) \
    ROW(SHOW_PARTICLES, "particles", NULL, particles) \
    ROW(SHOW_LEVELS, "levels", "viridis", field) \
    ROW(SHOW_OUTLINE, "outline", NULL, outline) \
    ROW(SHOW_PORTRAIT, "portrait", NULL, portrait) \
    ROW(SHOW_FLAME, "flame", "black-body", field)
// clang-format on

#define SUBJECT_NAME(name, word, gradient, file) name,
#define SUBJECT_WORD(name, word, gradient, file) word,
#define SUBJECT_GRADIENT(name, word, gradient, file) gradient,

typedef enum { EACH_SUBJECT(SUBJECT_NAME) } Subject;
