/* The pressure solver's memory, shared by host and kernels. */
#pragma once

/* All multigrid levels lie in one buffer. Each has these planes, then a weight for each axis's low faces. */
enum { PLANE_RESIDUAL, PLANE_CORRECTION, PLANE_SPARE, PLANE_INVERSE_DIAGONAL, PLANE_WEIGHTS };

/* The buffer of sums starts with the state of conjugate gradients; each work group's part follows. */
enum { SUM_ALIGNMENT, SUM_STEP, SUM_TURN, SUM_COUNT, SUM_PARTS };
