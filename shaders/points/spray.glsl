// The tiles of one layer of spray: the vertex stage, and reading a texel. kernels/render/points/spray.h has the layout.
#include "kernels/render/points/spray.h"

#ifdef VERTEX
layout(location = 0) in vec4 box; // in pixels: the low corner, then the high one
uniform vec4 frame;               // 1 / the frame's size, then its half size in clip space
uniform int first_tile;           // -1 to draw nothing
out vec4 place;                   // in the atlas, in texels; then in the frame, from 0 to 1

void main()
{
    vec2 pixel = mix(box.xy, box.zw, vec2(gl_VertexID % 2, gl_VertexID / 2));
    int tile = first_tile + gl_InstanceID;
    place.xy = pixel + SPRAY_TILE * (vec2(tile % ATLAS_TILES, tile / ATLAS_TILES) - floor(box.xy / SPRAY_TILE));
    place.zw = pixel * frame.xy;
    // The depth lies before all else, until the fragment stage gives the true one.
    gl_Position = vec4(first_tile < 0 ? vec2(-2) : (2 * place.zw - 1) * frame.zw, -1, 1);
}
#else
uniform sampler2D atlas;
in vec4 place;

struct SprayTexel {
    float opacity, depth; // the depth is in units of the orbit's distance
    vec3 dye;
    vec3 normal;  // of drops: to the right, up, and toward the eye
    float layers; // how many lie behind one another
    float mist, water_path; // of whitewater
};

SprayTexel read_spray()
{
    ivec4 words = ivec4(texelFetch(atlas, ivec2(place.xy), 0) * 65535 + 0.5);
    vec4 bytes = vec4(words.x & 255, words.x >> 8, words.y & 255, words.y >> 8) / 255;
    vec3 dye = vec3(words.w & 31, words.w >> 5 & 63, words.w >> 11) / vec3(31, 63, 31);
    vec2 across = 2 * bytes.zw - 1;
    vec3 normal = normalize(vec3(across, sqrt(max(1 - dot(across, across), 0.02))));
    return SprayTexel(bytes.x, NEAREST_SHARE * 65535 / max(words.z, 1), dye, normal, MAX_DROP_LAYERS * bytes.y, bytes.y,
                      MAX_WATER_PATH * bytes.z);
}

// Dye takes the place of the liquid's own colour.
vec3 dyed(vec3 colour, vec3 dye, float strength)
{
    return mix(colour, dye, strength * max(max(dye.r, dye.g), dye.b));
}
#endif
