// A drop or a fleck of foam as a round point. The file that includes this places and lights it.
#ifdef VERTEX
layout(location = 0) in vec4 ball;  // metres
layout(location = 1) in vec4 paint; // its opacity is negative for foam
uniform vec3 scale;                 // the picture's rows, a cell in metres, and 1 for an opaque liquid
out vec4 shown;
out float sharpness;

// A speck of less than two pixels is drawn that large and fainter, or it would twinkle.
void show_speck(vec3 light, float pixels_for_metre)
{
    bool is_foam = paint.a < 0;
    float width = 2 * ball.w * pixels_for_metre * (is_foam ? 1.9 : mix(0.8, 1.4, scale.z)), drawn = max(width, 2);
    float opacity = abs(paint.a) * (is_foam ? 0.5 : mix(0.8, 1, scale.z)) * (width * width) / (drawn * drawn);
    shown = vec4(to_srgb(TONE_MAP == 1 ? tone_map(light * EXPOSURE) : min(light * EXPOSURE, 1)), 1) * opacity;
    sharpness = is_foam ? 1.2 : max(drawn / 3, 1.5);
    gl_PointSize = drawn;
}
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
