/* The region of interest (ROI) that the segmentation network sees. The network is trained on people who fill its
 * input, so the ROI zooms in on small ones. */
#pragma once

#include "io/neural/network.h"
#include "kernels/sim/shapes/connected_components.h"

static inline bool box_is_empty(CellBox box)
{
    return box.high[0] <= box.low[0];
}

CellBox box_union(CellBox box, CellBox other);

/* A zeroed Roi is the whole picture. */
typedef struct {
    CellBox box;
} Roi;

/* Moves the box only when the figures come near its sides or fill little of it, because each move makes the
 * network's output flicker. */
void roi_follow(Roi *roi, CellBox figures, int width, int height);

bool roi_is_zoomed(const Roi *roi, int width, int height);

/* The network's input window for a picture of this size in pixels. `shrink` is the pixels along a cell, and the
 * picture is upright after `quarter_turns` clockwise quarter turns. */
InputWindow roi_window(const Roi *roi, int width, int height, int shrink, int quarter_turns);
