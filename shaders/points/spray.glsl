// Drops and flecks of foam as round points. SIDES is defined in a 3D scene. In 2D they lie over the finished picture.
#ifdef VERTEX
#include "shaders/scene3d/output.glsl"
layout(location = 0) in vec4 sphere; // centre and radius, in metres
layout(location = 1) in vec4 paint;  // its alpha is negative for foam
uniform vec3 scale;                  // the picture's rows, a cell in metres, and 1 for an opaque liquid
out vec4 shown;
out float sharpness;

// A point of less than two pixels is drawn that large and fainter, or it would twinkle.
void show_point(vec3 light, float pixels_per_metre)
{
    bool is_foam = paint.a < 0;
    float width = 2 * sphere.w * pixels_per_metre * (is_foam ? 1.9 : mix(0.8, 1.4, scale.z)), drawn = max(width, 2);
    float alpha = abs(paint.a) * (is_foam ? 0.5 : mix(0.8, 1, scale.z)) * (width * width) / (drawn * drawn);
    shown = vec4(encode_light(light), 1) * alpha;
    sharpness = is_foam ? 1.2 : max(drawn / 3, 1.5);
    gl_PointSize = drawn;
}

#ifdef SIDES
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"

void main()
{
    vec3 point = sphere.xyz * SIDES.w, sight = point - eye;
    // Foam is drawn a little nearer, since the mesh only roughly has the level at which foam floats.
    gl_Position = project(point - (paint.a < 0 ? 1.2 : 0.3) * scale.y * SIDES.w * normalize(sight));
    vec4 sun = vec4(1, 1, 1, mix(0.75, sample_caustics(point).a, 0.5));
    show_point(paint.rgb * irradiance(vec3(0, 1, 0), sun, 1.3), 0.5 * scale.x * SIDES.w / abs(spread.y * dot(sight, forward)));
}
#else
uniform vec4 to_clip; // from metres to clip space: two factors, then two shifts

void main()
{
    gl_Position = vec4(sphere.xy * to_clip.xy + to_clip.zw, 0, 1);
    show_point(paint.rgb * DAYLIGHT.rgb, 1.8 * 0.5 * scale.x * abs(to_clip.y));
}
#endif
#else
in vec4 shown;
in float sharpness;
out vec4 result;

void main()
{
    vec2 away = 2 * gl_PointCoord - 1;
    result = shown * clamp(sharpness * (1 - dot(away, away)), 0, 1);
}
#endif
