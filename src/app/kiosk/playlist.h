/* Scenes to play in turn. Each line of the file is a preset or a scene file, and then perhaps its seconds. */
#pragma once

#include "core/scene/scene.h"

enum { MOST_TURNS = 256 };

typedef struct {
    char *scene;          /* as scene_load takes it */
    char name[NAME_SIZE]; /* without its folder and suffix */
    double seconds;
} Turn;

typedef struct {
    Turn turns[MOST_TURNS];
    int count;
} Playlist;

/* Refuses a list of which any scene would be refused. Free it either way. */
bool playlist_read(Playlist *playlist, const char *path, Error *error);
void playlist_free(Playlist *playlist);
