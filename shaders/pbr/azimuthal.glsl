// A map of directions: Lambert's azimuthal projection about the zenith, which has no seam and takes one square root. The
// horizon lies at 0.71 of the map's radius, and the nadir is its rim. Above the horizon it is stretched, so that the low
// sky, which a camera sees most, has more texels: r² = (1 - y) / 2 (1 + HORIZON_STRETCH y).
#include "kernels/render/texels.h"

vec2 azimuthal_coordinate(vec3 direction)
{
    return 0.5 + 0.5 * direction.xz * inversesqrt((2.0001 + 2 * direction.y) * (1 + HORIZON_STRETCH * max(direction.y, 0)));
}

vec3 azimuthal_direction(vec2 coordinate)
{
    vec2 at = 2 * coordinate - 1;
    float square = clamp(dot(at, at), 1e-12, 0.9999), height = (1 - 2 * square) / (square < 0.5 ? 1 + 2 * HORIZON_STRETCH * square : 1);
    return vec3(normalize(at + 1e-12) * sqrt(1 - height * height), height).xzy;
}
