/* The mesh that a height map is drawn as: quads between grid lines, round a hole for the liquid's own mesh. Pairs are
 * along x and z, and lengths in metres. */
#pragma once

typedef struct {
    int lines[2];     /* how many; a list holds the height map's cell for each, first those along x */
    int hole[2][2];   /* the lines that bound the hole, low and high. Between them each cell has a line */
    int first_vertex; /* the crossings' vertices follow the liquid's */
    float low[2], cell_size, depth;
    /* The liquid's mesh is kept inside `cut` (low, then high) and above `floor_height`. */
    float cut[2][2], floor_height;
} Sheet;
