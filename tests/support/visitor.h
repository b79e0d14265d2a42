/* A made-up visitor before a camera, with a mask, so that camera scenes are tested without a model. */
#pragma once

#include "support/stage.h"

enum { VISITOR_WIDTH = 320, VISITOR_HEIGHT = 180 };
/* The bytes of the shirt's red, and of the room's grey. The shirt's other channels are 0, and the face is white. */
enum { SHIRT_RED = 200, ROOM_GREY = 120 };

typedef struct {
    double size; /* from crown to sole, in heights of the picture. Above 0.9 the legs leave it; 0 is nobody */
    double arm;  /* radians, by which the arm at the picture's right is raised from hanging straight down */
} Pose;

/* Places run from 0 to 1 across the picture, from the top left. The visitor stands in its middle. */
bool visitor_covers(Pose pose, double x, double y);

/* The caller frees the pixels. */
Picture visitor_picture(Pose pose, int width, int height);

/* Shows the pose at 30 pictures a second, and steps the world. The seconds are the visitor's, not simulated ones. */
void show_visitor(World *world, Pose pose, double seconds);
