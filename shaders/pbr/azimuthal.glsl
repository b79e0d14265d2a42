// Lambert's azimuthal equal-area projection about the zenith. It has no seam, and takes one square root. The horizon
// lies at 0.71 of the map's radius, and the nadir is its rim.

vec2 azimuthal_coordinate(vec3 direction)
{
    return 0.5 + 0.5 * direction.xz * inversesqrt(2.0001 + 2 * direction.y);
}

vec3 azimuthal_direction(vec2 coordinate)
{
    vec2 at = 2 * coordinate - 1;
    float square = min(dot(at, at), 0.9999);
    return normalize(vec3(2 * at * sqrt(1 - square), 1 - 2 * square).xzy);
}
