/* The scenes of a library as tiles: a picture with a name under it. */
#pragma once

#include "app/panel/layout.h"
#include "app/runtime/scene_library.h"
#include "app/runtime/scene_source.h"
#include "render/gl/gl.h"

typedef struct {
    Texture texture; /* has no name if the scene has no picture */
    bool is_loaded;
} TilePicture;

/* All zeros is a valid start. Pictures are read as they come into view. */
typedef struct {
    SceneLibrary library;
    TilePicture *pictures;
    uint64_t uploads; /* so far */
} SceneTiles;

/* Empties the library. It must be filled before the next tile is laid out. */
void scene_tiles_clear(SceneTiles *tiles);

/* The index of the scene that plays, or -1. */
int scene_tiles_playing(const SceneTiles *tiles, const SceneSource *source);

float scene_tile_height(const PanelLayout *layout, float width);
/* Lays a tile out, as a control with the scene's name. `badge` may be NULL. True if it was tapped. */
bool scene_tile(SceneTiles *tiles, PanelLayout *layout, Area area, int index, bool is_lit, const char *badge);

/* A preset's name is written as words. The user's names stay as they are. */
void scene_title(const char *name, bool is_preset, char *title, size_t size);
