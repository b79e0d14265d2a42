/* Filters the connected components of two masks, the segmentation network's and the background model's, and decides
 * region by region which of them to believe. */
#pragma once

#include "core/base/picture.h"
#include "sim/vision/connected_components.h"

/* A box of cells, in which `high` is exclusive. A zeroed box is empty. */
typedef struct {
    int low[2], high[2];
} CellBox;

static inline bool box_is_empty(CellBox box)
{
    return box.high[0] <= box.low[0];
}

CellBox box_union(CellBox box, CellBox other);

/* The alpha of `probabilities` is the network's probability of a person. Lowers it below one half in regions that
 * are small or uncertain, and returns the box round the rest. `expected` is where people have just been. */
CellBox mask_filter_people(ConnectedComponents *regions, Picture *probabilities, CellBox expected);

/* The alpha of `changes` is the background model's foreground. Erases the regions that the network has found too,
 * and likely shadows, and returns the box round the rest. `shaded` is where the shadow and the reflected light of a
 * near person may fall. */
CellBox mask_filter_foreground(ConnectedComponents *regions, Picture *changes, const Picture *probabilities,
                               CellBox shaded);
