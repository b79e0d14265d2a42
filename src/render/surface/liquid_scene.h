/* Draws 3D water with its floor, sky, obstacles and glass. */
#pragma once

#include "render/framebuffer.h"
#include "render/layers/layers.h"

typedef struct Diorama Diorama;

/* The world must outlive it. */
Diorama *diorama_create(World *world, Error *error);
void diorama_destroy(Diorama *diorama);

/* Takes in the water as it is now. */
bool diorama_update(Diorama *diorama, Error *error);

/* Leaves the canvas bound. `layers` colour the slice, if the scene has one. */
bool diorama_draw(Diorama *diorama, const Layers *layers, Canvas canvas, Error *error);
