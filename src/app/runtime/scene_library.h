/* The scenes that a player can choose from, in groups and with their pictures: the user's own, and the presets. */
#pragma once

#include "app/runtime/draft.h"
#include "core/base/picture.h"

/* In the order in which they are shown. */
typedef enum {
    GROUP_OWN,
    GROUP_INK,
    GROUP_PAINT,
    GROUP_FIRE,
    GROUP_WATER,
    GROUP_MIRRORS,
    GROUP_OTHER,
    SCENE_GROUPS
} SceneGroup;

typedef struct {
    char *name;   /* a preset's, or a file's without its folder and suffix. It is the user's text */
    char *source; /* as scene_file_load takes it */
    char *fault;  /* why it does not load, or NULL; see scene_library_check */
    SceneGroup group;
    int preset; /* its index, or -1 */
    bool is_checked;
    float colours[2][3]; /* two of its own, in linear light, which stand in for a picture that it lacks */
} LibraryScene;

/* All zeros is an empty library. */
typedef struct {
    LibraryScene *at;
    int count, capacity;
} SceneLibrary;

const char *scene_group_title(SceneGroup group);

/* Appends the scenes of the user's folder, the newest first. A folder that is missing holds none. */
bool scene_library_add_own(SceneLibrary *library, Error *error);
/* Appends the presets, group by group. Mirrors turn the camera on. */
bool scene_library_add_presets(SceneLibrary *library, bool with_mirrors, Error *error);
/* Appends a preset or a file, unless the library has it. */
bool scene_library_add(SceneLibrary *library, const char *source, Error *error);
void scene_library_free(SceneLibrary *library);

/* Loads the scene, unless that has been done, to learn its fault and its colours. Listing loads nothing, so call this
 * for the scenes that come into view. */
void scene_library_check(LibraryScene *scene);
/* Loads it once more. False if it has a fault. */
bool scene_library_check_again(LibraryScene *scene);
/* Marks a scene that loads, but has failed to play. */
void scene_library_blame(LibraryScene *scene, const Error *error);

/* The bytes of the scene's JPEG or PNG file, which the caller frees; NULL if it has no picture. */
uint8_t *scene_library_picture(const LibraryScene *scene, size_t *size);
