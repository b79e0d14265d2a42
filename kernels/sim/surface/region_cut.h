/* Where the mesh of a height map's 3D region is cut, to be stitched to the height map's own. Both are in cells of the
 * liquid. */
#pragma once

#define REGION_CUT 1.25   /* from the region's edge, where the height map sets the liquid's height */
#define REGION_FLOOR 0.25 /* above the floor; the mesh below is left out */
