// Draws four patterns that repeat, one in each channel: stone, wood, sand and marble. Each is half of a factor on a
// surface's colour.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/pbr/noise.glsl"

// Slabs in a running bond, each of its own shade.
float stone(vec2 at)
{
    const vec2 slabs = vec2(2, 4);
    vec2 along = at * slabs + vec2(0.5 * floor(at.y * slabs.y), 0), slab = hash_cell(mod(floor(along), slabs) + 7);
    vec2 to_joint = (0.5 - abs(fract(along) - 0.5)) / slabs + 0.0012 * fractal_noise(at, vec2(40), 3, 0.6);
    float mottle = fractal_noise(at + slab, vec2(5), 7, 0.72), pits = smoothstep(0.3, 0.55, fractal_noise(at, vec2(110), 2, 0.5));
    return (0.88 + 0.28 * slab.x + 1.1 * mottle - 0.25 * pits) * (0.4 + 0.6 * smoothstep(0.0005, 0.0028, min(to_joint.x, to_joint.y)));
}

// Planks along x. Their grain is a cut through warped rings of growth.
float wood(vec2 at)
{
    const float planks = 6;
    vec2 plank = hash_cell(vec2(floor(at.y * planks), 3)), own = at + plank;
    float rings = 70 * at.y + 11 * fractal_noise(own, vec2(1, 5), 3, 0.4), ring = fract(rings);
    float late_wood = smoothstep(0.45, 0.9, ring) * (1 - smoothstep(0.9, 1.0, ring));
    float fibres = fractal_noise(own, vec2(8, 220), 3, 0.6), stain = fractal_noise(own, vec2(2, 14), 3, 0.5);
    float to_joint = (0.5 - abs(fract(at.y * planks) - 0.5)) / planks;
    return (0.92 + 0.34 * plank.y - 0.26 * late_wood + 0.55 * fibres + 0.5 * stain) * (0.3 + 0.7 * smoothstep(0.0003, 0.002, to_joint));
}

// Ripple marks and grains.
float sand(vec2 at)
{
    float marks = sin(6.2831853 * (26 * at.x + 5 * at.y + 3.2 * fractal_noise(at, vec2(5), 3, 0.4)));
    return 1 + marks * (0.05 + 0.12 * fractal_noise(at, vec2(3), 2, 0.5)) + 0.3 * fractal_noise(at, vec2(6), 5, 0.7) +
           0.3 * (hash_cell(floor(at * 1024)).x - 0.5);
}

// Veins along the zeros of warped noise.
float marble(vec2 at)
{
    vec2 warped = at + 0.22 * vec2(fractal_noise(at, vec2(3), 6, 0.55), fractal_noise(at + 0.4, vec2(3), 6, 0.55));
    float main_vein = abs(fractal_noise(warped, vec2(1, 3), 2, 0.3)), side_vein = abs(fractal_noise(warped + 0.2, vec2(5, 4), 3, 0.4));
    return 1.08 - 0.4 * exp(-70 * main_vein) - 0.17 * exp(-9 * main_vein) - 0.16 * exp(-90 * side_vein) + 0.2 * fractal_noise(warped, vec2(8), 4, 0.6);
}

void main()
{
    result = vec4(stone(uv), wood(uv), sand(uv), marble(uv)) / 2;
}
#endif
