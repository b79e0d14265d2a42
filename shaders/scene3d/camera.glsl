// The eye that sees a 3D scene. In all 3D shaders, lengths are in longest sides of the domain.
uniform vec3 eye, right, up, forward, zenith;
uniform vec2 spread; // tangents of half the angles of view; y is negative in a picture that is drawn upside down

const float NEAREST = 0.01, FAR = 1e4;

vec4 project(vec3 point)
{
    vec3 away = point - eye;
    float depth = dot(away, forward);
    return vec4(vec2(dot(away, right), dot(away, up)) / spread, depth - 2 * NEAREST, depth);
}

// As the depth buffer holds it.
float depth_of(vec3 point)
{
    return 1 - NEAREST / dot(point - eye, forward);
}
