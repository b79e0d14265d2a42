/* The folder of the user's own scenes. It holds NAME.ini with its picture, NAME.thumbnail.png. A scene that was saved
 * elsewhere is there as a symbolic link. */
#pragma once

#include "core/base/parameter.h"
#include "core/base/picture.h"

enum { THUMBNAIL_WIDTH = 320, THUMBNAIL_HEIGHT = 180 };

/* $XDG_DATA_HOME/undine/scenes. It may not exist yet. */
bool own_scenes_folder(char folder[PATH_SIZE], Error *error);

/* A file's name without its folder and suffix. */
void own_scene_name(const char *path, char name[PATH_SIZE]);

/* The file for a typed name. Refuses a name that would lead out of the folder, or that the list would not show. */
bool own_scene_path(const char *name, char path[PATH_SIZE], Error *error);

/* A name that no own scene has: `stem`, less any number at its end, with a new number if it needs one. */
void own_scene_fresh_name(const char *stem, char name[PATH_SIZE]);

/* Lists a scene file among the user's own, with the middle of `picture` as its thumbnail. */
bool own_scene_enlist(const char *path, const Picture *picture, Error *error);

/* False if the scene file has no thumbnail, either in the folder or beside itself. */
bool own_scene_find_thumbnail(const char *path, char thumbnail[PATH_SIZE]);

/* Takes a scene off the list. A link is deleted, and a file moves into the subfolder `removed`; `kept` says where the
 * scene then is. */
bool own_scene_remove(const char *path, char kept[PATH_SIZE], Error *error);
