// Ripples that are finer than the mesh, as a texture of slopes.
uniform sampler2D ripples;
uniform vec3 ripple_map; // textures along x and z in a unit of length, then the shear

// The slopes along x and z, from -1/2 to 1/2.
vec2 ripple_at(vec3 point)
{
    vec2 at = point.xz + ripple_map.z * point.y;
#ifdef IS_WORN
    at = among_ripples(point, at);
#endif
    return textureLod(ripples, at * ripple_map.xy, 0).rg - 128.0 / 255;
}

// `in_air` is 1 where the water meets air. The result is not of unit length.
vec3 rippled(vec3 normal, vec2 slope, float in_air)
{
    normal.xz -= slope * (2 * MAX_RIPPLE_SLOPE * RIPPLES * in_air);
    return normal;
}

// At a silhouette, an interpolated normal may face away from the camera.
vec3 facing_eye(vec3 normal, vec3 sight)
{
    return normalize(normal - sight * max(dot(normal, sight) + 0.03, 0));
}
