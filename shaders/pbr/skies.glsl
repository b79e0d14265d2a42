// The environments that need no file. Each has its sun toward +z, and gives linear radiance for a direction.
#include "shaders/pbr/noise.glsl"

const float PI = 3.14159265, DEGREE = PI / 180;

vec3 toward(float yaw, float pitch)
{
    return vec3(sin(yaw * DEGREE) * cos(pitch * DEGREE), sin(pitch * DEGREE), cos(yaw * DEGREE) * cos(pitch * DEGREE));
}

// A rectangle of light with rounded corners, which is brightest in its middle. Sizes are half angles in degrees.
float soft_box(vec3 direction, float yaw, float pitch, vec2 size)
{
    vec3 axis = toward(yaw, pitch), side = toward(yaw + 90, 0.0);
    vec2 at = vec2(dot(direction, side), dot(direction, cross(axis, side))) / max(dot(direction, axis), 1e-3);
    vec2 half_size = tan(size * DEGREE), share = at / half_size;
    float outside = length(max(abs(at) - half_size + 0.02, 0)) - 0.02;
    return (1 - smoothstep(-0.012, 0.012, outside)) * max(1 - 0.25 * dot(share, share), 0);
}

// A key light, two long strips beside it, a scrim overhead and a fill from the other side.
vec3 studio(vec3 direction, vec3 walls)
{
    float height = direction.y, wash = exp(-9 * height * height);
    vec3 light = walls * (0.35 + wash * (0.75 + 0.35 * direction.z));
    light += vec3(1, 0.95, 0.88) * 58 * soft_box(direction, 0.0, 50.0, vec2(9, 8));
    light += vec3(0.85, 0.93, 1) * 7 * soft_box(direction, -52.0, 38.0, vec2(17, 4.5));
    light += vec3(0.95, 0.97, 1) * 6 * soft_box(direction, 58.0, 34.0, vec2(5, 12));
    light += vec3(1, 0.97, 0.93) * 5 * soft_box(direction, -150.0, 24.0, vec2(6, 17));
    light += vec3(0.9, 0.95, 1) * 3.5 * soft_box(direction, 130.0, 28.0, vec2(13, 13));
    return light + 0.7 * soft_box(direction, 180.0, 80.0, vec2(22, 14));
}

// A disc of 1° radius that sheds `light` as its irradiance / π.
vec3 sun_disc(vec3 direction, vec3 to_sun, vec3 light)
{
    return light / (DEGREE * DEGREE) * (1 - smoothstep(0.9 * DEGREE, 1.1 * DEGREE, distance(direction, to_sun)));
}

// A layer of clouds: how much of the sky they cover, and how far their side faces the sun. `stretch` draws them out.
vec2 clouds(vec3 direction, float cover, vec2 stretch)
{
    vec2 at = 0.05 * stretch * direction.xz / (max(direction.y, 0) + 0.1) + 0.3;
    float density = fractal_noise(at, vec2(24), 7, 0.56) + cover;
    float sunward = fractal_noise(at + vec2(0, 0.005), vec2(24), 3, 0.53) + cover;
    return vec2(smoothstep(0.0, 0.13, density) * smoothstep(0.0, 0.07, direction.y),
                clamp(0.8 + 2.2 * (density - sunward) - 1.5 * density, 0, 1));
}

// 1 for the ground and the hills that stand on the horizon.
float land(vec3 direction, float height, float cells)
{
    float skyline = height * (0.35 + fractal_noise(vec2(atan(direction.x, direction.z) / (2 * PI), 0.3), vec2(cells), 5, 0.5));
    return 1 - smoothstep(-0.003, 0.003, direction.y - max(skyline, 0));
}

vec3 day(vec3 direction)
{
    vec3 to_sun = toward(0.0, 48.0), haze = vec3(0.5, 0.68, 0.92);
    float height = max(direction.y, 0), sunward = dot(direction, to_sun);
    vec3 light = mix(vec3(0.035, 0.12, 0.42), haze, exp(-9 * height)) + vec3(0.9, 0.85, 0.7) * exp(14 * (sunward - 1));
    vec2 cloud = clouds(direction, -0.02 - 0.1 * height - 0.4 * smoothstep(0.96, 1.0, sunward), vec2(1));
    light = mix(light, mix(vec3(0.45, 0.53, 0.68), vec3(1.5, 1.45, 1.36), cloud.y) * (1 + 0.7 * exp(4 * (sunward - 1))), cloud.x);
    light = mix(light, mix(vec3(0.1, 0.14, 0.12), 0.5 * haze, exp(7 * min(direction.y, 0))), land(direction, 0.025, 7.0));
    return light + sun_disc(direction, to_sun, vec3(2.1, 1.9, 1.55));
}

vec3 sunset(vec3 direction)
{
    vec3 to_sun = toward(0.0, 8.0);
    float height = max(direction.y, 0), sunward = dot(direction, to_sun), glow = exp(2.2 * (sunward - 1));
    vec3 horizon = mix(vec3(0.36, 0.22, 0.27), vec3(1.7, 0.56, 0.12), glow);
    vec3 light = mix(vec3(0.05, 0.11, 0.3), vec3(0.27, 0.3, 0.44) + vec3(0.4, 0.22, 0) * glow, exp(-2.6 * height));
    light = mix(light, horizon, exp(-7 * height)) + vec3(2.2, 1.1, 0.3) * exp(70 * (sunward - 1));
    vec2 cloud = clouds(direction, -0.02 - 0.3 * smoothstep(0.985, 1.0, sunward), vec2(0.55, 1.3));
    vec3 lit = mix(vec3(0.62, 0.3, 0.3), vec3(2.4, 0.85, 0.3), glow);
    light = mix(light, mix(vec3(0.1, 0.085, 0.15) + 0.06 * lit, lit, cloud.y * cloud.y), 0.9 * cloud.x);
    light = mix(light, vec3(0.04, 0.04, 0.065) + 0.2 * horizon * exp(9 * min(direction.y, 0)), land(direction, 0.03, 7.0));
    return light + sun_disc(direction, to_sun, vec3(2.1, 0.95, 0.34));
}

vec3 night(vec3 direction)
{
    vec3 to_moon = toward(0.0, 34.0);
    float height = max(direction.y, 0), moonward = dot(direction, to_moon);
    vec3 light = mix(vec3(0.002, 0.004, 0.014), vec3(0.012, 0.026, 0.06), exp(-4 * height));
    light += vec3(0.03, 0.05, 0.09) * exp(9 * (moonward - 1)) + vec3(0.3, 0.36, 0.45) * exp(220 * (moonward - 1));
    vec2 at = 70 * direction.xz / (1 + height) + 100, star = hash_cell(floor(at));
    vec2 from_star = fract(at) - 0.2 - 0.6 * hash_cell(floor(at) + 300);
    light += vec3(0.8 + 0.3 * star.y, 0.9, 1.2 - 0.3 * star.y) * 0.6 * pow(star.x, 24.0) * exp(-160 * dot(from_star, from_star)) * min(6 * height, 1);
    vec2 cloud = clouds(direction, -0.09, vec2(0.8));
    light = mix(light, (vec3(0.008, 0.012, 0.024) + vec3(0.22, 0.27, 0.36) * exp(7 * (moonward - 1))) * (0.4 + cloud.y), 0.85 * cloud.x);
    light = mix(light, vec3(0.001, 0.0018, 0.003), land(direction, 0.07, 22.0));
    return light + sun_disc(direction, to_moon, vec3(0.075, 0.1, 0.16));
}
