/* What the texture kernels, the host and the shaders agree on. */
#pragma once

#define BRIGHTEST_DYE 64.0F

#define MEASURE_VALUE 0
#define MEASURE_SPEED 1
#define MEASURE_SPIN 2
