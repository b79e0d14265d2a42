/* What every shader of a 3D scene needs: the camera, the environment and the obstacles. */
#pragma once

#include "core/scene/orbit.h"
#include "render/pbr/pbr.h"
#include "render/rendition.h"
#include "render/scene3d/obstacles.h"
#include "sim/world/view.h"

/* All zeros is a valid start. */
typedef struct {
    const Scene *scene;
    const Shapes *shapes;
    DrawingPath path;     /* what the scene asks for, or else what suits the OpenGL driver */
    ViewCamera camera;    /* widened in a narrow picture, so that the subject stays in it */
    double frame_heights; /* by that factor */
    Environment environment;
    SdfTextures sdfs;
    Pbr pbr; /* unused unless the environment `is_pbr` */
} Scene3d;

/* `aspect` is the picture's width over its height. */
bool scene3d_update(Scene3d *scene3d, const WorldView *view, Interop *interop, const Rendition *rendition,
                    double aspect, Error *error);
/* Follows interop_finish. */
bool scene3d_complete(Scene3d *scene3d, const WorldView *view, Error *error);
void scene3d_define(const Scene3d *scene3d, ShaderVariant *shader);
/* Gives the program in use its SDFs, and its camera for a picture of this shape. */
void scene3d_bind(const Scene3d *scene3d, int width, int height, bool upside_down);
void scene3d_release(Scene3d *scene3d, Compute *compute);
