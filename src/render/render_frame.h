/* What the passes of one frame share. */
#pragma once

#include "render/interop/interop.h"
#include "render/layers/layers.h"
#include "render/scene3d/scene3d.h"
#include "sim/world/view.h"

typedef struct {
    WorldView view;
    Interop *interop;
    Rendition rendition;
    int width, height; /* pixels: those that the domain covers in 2D, and the whole picture in 3D */
    Scene3d scene3d;   /* unused in 2D */
    Layers layers;
} RenderFrame;
