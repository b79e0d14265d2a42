/* A step of burning, shared by host and kernels. */
#pragma once

#define IGNITION_SPREAD 50.0F /* K above the point of ignition, over which burning sets in */

typedef struct {
    float share;     /* of the fuel that burns in a step */
    float ignition;  /* K above ambient */
    float heat;      /* K for each unit of fuel */
    float ambient;   /* K */
    float radiation; /* the step times the cooling for each K⁴ */
} Burning;
