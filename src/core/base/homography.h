/* Projective maps of the plane, as rows: (x, y) goes to (m[0] · p, m[1] · p) / m[2] · p, with p = (x, y, 1). */
#pragma once

/* Returns 1 for a convex quadrilateral whose corners run clockwise with y down, -1 for an anticlockwise one, else 0. */
int corners_winding(float corners[4][2]);

/* The map that takes the unit square's corners (0, 0), (1, 0), (1, 1) and (0, 1) to these, and its inverse. The corners
 * run round a convex shape. */
void homography_from_square(float corners[4][2], float map[3][3], float inverse[3][3]);

/* Maps a position in place. The result is clamped, so a position on the horizon line stays finite. */
void homography_map(const float map[3][3], float position[2]);
