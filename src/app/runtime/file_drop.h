/* Opens a file that was dropped on the window or named in the panel. */
#pragma once

#include "app/runtime/scene_source.h"

/* A scene file is played. A mesh becomes an obstacle in a template scene. A picture replaces the scene's own, or else
 * is played in a template. A video, or a picture for a scene that uses a camera, stands in for the camera.
 * A text file that is no scene gives its words to a logo that plays. */
bool file_drop_open(SceneSource *source, const char *path, double fade_seconds, Error *error);
