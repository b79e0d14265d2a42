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
    ZERO_FLOW,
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
    FIND_CONFIDENCE,
    GATE_FLOW,
    UPSAMPLE
} FlowPassKind;

/* The radius of the confidence gate's window, in cells. */
enum { GATE_REACH = 3 };

/* A batch that is full is launched, and another begins. */
enum { MAX_PASSES = 32 };

typedef struct {
    int kind;
    int reach; /* how many rows away the pass reads what other passes write */
    int lag;   /* how many rows the pass runs behind the first of its batch */
    int flow;  /* which of the level's two flow fields the pass reads */
} FlowPass;

typedef struct {
    int later; /* which of the level's two pictures is the later */
    int band_count, pass_count;
    FlowPass passes[MAX_PASSES];
} FlowBatch;
