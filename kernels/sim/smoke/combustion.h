/* The constants of one step of combustion, shared by host and kernels. */
#pragma once

#define IGNITION_SPREAD 50.0F /* K above the point of ignition, over which burning sets in */

typedef struct {
    float share;     /* of the fuel that burns in a step: 1 - exp(-rate Δt) */
    float ignition;  /* K above ambient */
    float heat;      /* K for each unit of fuel */
    float ambient;   /* K */
    float radiation; /* c Δt, in 1/K³ */
} Combustion;
