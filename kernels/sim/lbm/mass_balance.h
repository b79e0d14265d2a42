/* What the audit of one obstacle's mass balance sums. Shared by host and kernels. Each sum is two ints, as those of
 * moving_boundary.h are. */
#pragma once

enum {
    AUDIT_CUT_VOLUME, /* the liquid between the obstacle's true surface and the faces of its solid cells, in cells */
    AUDIT_WET_FACES,  /* those faces, each weighted by the fill beside it */
    AUDIT_DELTA_RHO,  /* the same, times δρ */
    AUDIT_SURFACE,    /* the interface cells in the box, if the obstacle is dry */
    AUDIT_REFUNDED,   /* the mass that they were given */
    AUDIT_SUMS,
};

typedef struct {
    int number;          /* the obstacle's index */
    int low[3], high[3]; /* the box of cells to look at */
    int is_dry;
    float refund; /* for each interface cell in the box, if it is dry */
} BalanceAudit;
