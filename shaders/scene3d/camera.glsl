// The perspective camera of a 3D scene. In all 3D shaders, the unit of length is the domain's longest side.
uniform vec3 eye, right, up, forward, zenith;
uniform vec2 spread; // tangents of half the field of view; y is negative if the picture is drawn upside down

const float NEAR_PLANE = 0.01, FAR = 1e4;

// To clip space, with the far plane at infinity.
vec4 project(vec3 point)
{
    vec3 away = point - eye;
    float depth = dot(away, forward);
    return vec4(vec2(dot(away, right), dot(away, up)) / spread, depth - 2 * NEAR_PLANE, depth);
}

// The direction of the ray through a place in the picture, which runs from 0 to 1. It is not of unit length.
vec3 sight_through(vec2 uv)
{
    vec2 across = (2 * uv - 1) * spread;
    return forward + across.x * right + across.y * up;
}

// The value that the depth buffer holds for a point.
float depth_of(vec3 point)
{
    return 1 - NEAR_PLANE / dot(point - eye, forward);
}
