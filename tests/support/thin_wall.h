/* Seeded scenes in a unit square or cube, which a thin wall parts into a near and a far side. */
#pragma once

#include "core/base/text.h"
#include "support/fluid.h"

typedef enum {
    THIN_BOX,
    THIN_CORNER, /* of a hollow box */
    THIN_BOWL,   /* a hollow sphere */
    THIN_SHEET,  /* an open mesh of no thickness */
    THIN_FIN,    /* of a closed mesh that is thick elsewhere */
    THIN_SPINNING,
    THIN_SLIDING,
    THIN_SEAM, /* two boxes across a periodic axis, of which one lies on its seam */
    THIN_KINDS
} ThinKind;

typedef struct {
    ThinKind kind;
    int dimensions, cells;
    double point[3], normal[3]; /* on the wall's near face; the normal leads to the far side */
    double thickness;           /* m, once it is widened to the grid */
    double angle, rate;         /* radians; and radians or metres in a second */
    char text[1024];            /* the scene's [domain] and [obstacle] sections */
} ThinWall;

ThinWall random_thin_wall(ThinKind kind, int dimensions, uint32_t *seed);

/* How far a position is beyond the wall's middle at this time, in m. It is negative on the near side. */
double beyond_wall(const ThinWall *wall, const double position[3], double time);

/* Writes a part's `sphere` line. Its centre is `distance` metres beyond the wall's middle at the start. */
void write_sphere(Text *text, const ThinWall *wall, double distance, double radius);
/* Writes a part's `velocity` line: `speed` toward the far side, and a random part along the wall. */
void write_velocity(Text *text, const ThinWall *wall, double speed, uint32_t *seed);

/* The greatest magnitude of a channel in the cells whose centres are from `low` to `high` metres beyond the middle. */
double greatest_between(const ThinWall *wall, const Field *field, int channel, double time, double low, double high);
