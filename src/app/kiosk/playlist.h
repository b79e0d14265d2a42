/* Scenes to play in turn. Each line of the file is a preset or a scene file, and then perhaps its time and its fade. */
#pragma once

#include "core/scene/scene.h"

enum { MAX_PLAYLIST_ENTRIES = 256 };

typedef struct {
    char *scene;          /* as scene_load takes it */
    char name[NAME_SIZE]; /* without its folder and suffix */
    double seconds;
    double fade_seconds; /* into this scene; NaN leaves it to --fade */
} PlaylistEntry;

typedef struct {
    PlaylistEntry entries[MAX_PLAYLIST_ENTRIES];
    int count;
} Playlist;

/* Refuses the list if any of its scenes would be refused. Free the playlist whether this fails or not. */
bool playlist_read(Playlist *playlist, const char *path, Error *error);
void playlist_free(Playlist *playlist);
