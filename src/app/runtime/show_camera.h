/* Opens and closes a show's camera, and the finder that segments people and tracks hands in its frames. */
#pragma once

#include "app/runtime/show_state.h"

/* Opens, closes or switches the camera, as --camera and this scene ask. */
bool show_update_camera(Show *show, const Scene *scene, Error *error);
/* `source` is as after --camera. A refusal leaves the show as it was. */
bool show_choose_camera(Show *show, const char *source, Error *error);
/* Offers a peer's picture in place of the camera's. It reaches the world once the finder has processed it. */
bool show_offer_picture(Show *show, const CameraFrame *frame, Error *error);
/* In a window, lets the finder load its kernels and models while the first world loads its own. */
bool show_start_finder(Show *show, Error *error);
/* Sets the size of the picture that is drawn. The domain and the camera's frames soon follow its shape, and a world
 * that is made later starts with it. A replay keeps the shape that it was played with. */
void show_set_screen(Show *show, int width, int height);
