/* A level is the distance from the liquid's surface in cells, negative inside. Shared by host and kernels. */
#pragma once

#define FARTHEST_LEVEL 5.0F

enum { MEASURE_VOLUME, MEASURE_AREA, MEASURE_OUTFLOW };
