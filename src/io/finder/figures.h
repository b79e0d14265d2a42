/* Decides, region by region, whom to believe: the network or the model of the room. */
#pragma once

#include "core/base/picture.h"
#include "sim/vision/regions.h"

/* In cells; it ends before `high`. All zeros is empty. */
typedef struct {
    int low[2], high[2];
} CellBox;

static inline bool box_is_empty(CellBox box)
{
    return box.high[0] <= box.low[0];
}

CellBox box_union(CellBox box, CellBox other);

/* The alpha of `chances` is the network's chance of a person. Lowers it below a half where the network is only
 * guessing, and gives the box round the rest. `expected` is where people have just been. */
CellBox figures_screen_people(Regions *regions, Picture *chances, CellBox expected);

/* The alpha of `changes` is what the model of the room has found. Leaves only the figures that the network cannot speak
 * for, and gives the box round them. `shaded` is where the shadow and the reflected light of a near person may fall. */
CellBox figures_screen_changes(Regions *regions, Picture *changes, const Picture *chances, CellBox shaded);
