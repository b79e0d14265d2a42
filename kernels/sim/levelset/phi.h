/* The level set φ is the signed distance from the liquid's surface, in cells and negative inside. Shared by host and
 * kernels. */
#pragma once

#define PHI_LIMIT 5.0F /* φ is clamped to ± this */

enum { MEASURE_VOLUME, MEASURE_AREA, MEASURE_OUTFLOW };
