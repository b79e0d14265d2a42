/* The passes over a level that the host can ask for. Shared by host and kernels. */
#pragma once

typedef enum {
    HALVE_PICTURE,
    HALVE_GREY,
    HALVE_WIDTH,
    BLUR_COLUMNS,
    FIND_DETAIL,
    FIND_TEXTURE,
    PACK_SQUARES,
    START_AT_REST,
    TRY_CANDIDATES,
    KEEP_BEST,
    WARP_TEXTURE,
    LINEARISE,
    ASSEMBLE,
    RELAX_FIRST,
    RELAX,
    MEDIAN_DOWN,
    MEDIAN_ACROSS,
    WARP_DETAIL,
    SUM_PRODUCTS,
    WEIGH_EVIDENCE,
    GATE_MOTION,
    ENLARGE
} PassKind;

/* Cells from the middle of the gate's window to its edge. */
enum { GATE_REACH = 3 };

enum { MAX_PASSES = 32 };

typedef struct {
    int kind;
    int reach;  /* how many rows away it reads what other passes write */
    int lag;    /* how many rows it keeps behind the first pass of its batch */
    int motion; /* which of the level's two motions it reads */
} Pass;

typedef struct {
    int later; /* which of the level's two pictures is the later */
    int band_count, pass_count;
    Pass passes[MAX_PASSES];
} Batch;
