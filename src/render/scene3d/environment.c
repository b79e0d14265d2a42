#include "render/scene3d/environment.h"

#include "render/optics.h"

/* The map covers the domain's shadow on the floor, and a margin. */
static void place_map(Environment *environment, int texels)
{
    const float margin = 0.2F;
    float spans[2];
    for (int i = 0; i < 2; i++) {
        const float shadow_shift = -environment->sides[1] * environment->to_sun[2 * i] / environment->to_sun[1];
        environment->map_low[i] = fminf(shadow_shift, 0) - margin;
        spans[i] = environment->sides[2 * i] + fabsf(shadow_shift) + 2 * margin;
    }
    environment->map_texel = sqrtf(spans[0] * spans[1] / (float)texels);
    for (int i = 0; i < 2; i++) environment->map_size[i] = (int)ceilf(spans[i] / environment->map_texel);
}

Environment environment_of(const Scene *scene, int map_texels)
{
    const double yaw = scene->look.sun_yaw * M_PI / 180, pitch = scene->look.sun_pitch * M_PI / 180;
    Environment environment = {
        .scale = (float)(1 / scene_longest_side(scene)),
        .to_sun = {(float)(cos(pitch) * sin(yaw)), (float)sin(pitch), (float)(cos(pitch) * cos(yaw))}};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) environment.sides[axis] = (float)sides[axis] * environment.scale;
    for (int wall = 0; wall < MAX_WALLS; wall++) {
        const int type = scene->walls[wall].type;
        environment.walled[wall / 2][wall % 2] =
            type == WALL_NO_SLIP || type == WALL_FREE_SLIP || type == WALL_PART_SLIP;
    }
    place_map(&environment, map_texels);
    return environment;
}

static void define_walls(Text *text, const Environment *environment)
{
    const bool(*walled)[2] = environment->walled;
    const bool has_panes = walled[0][0] || walled[0][1] || walled[2][0] || walled[2][1];
    text_print(text, "\n#define SIDES vec4(%.7e, %.7e, %.7e, %.7e)", environment->sides[0], environment->sides[1],
               environment->sides[2], environment->scale);
    for (int side = 0; side < 2; side++)
        text_print(text, "\n#define %s_WALLS vec3(%d, %d, %d)", side ? "HIGH" : "LOW", walled[0][side], walled[1][side],
                   walled[2][side]);
    text_print(text, "\n#define HAS_FLOOR bool(%d)\n#define HAS_PANES bool(%d)", walled[1][0], has_panes);
}

void environment_define(const Environment *environment, const LookSettings *look, ShaderVariant *shader)
{
    define_walls(&shader->defines, environment);
    shader_variant_colour(shader, "SKY", look->sky.at);
    shader_variant_colour(shader, "SUN", look->sun.at);
    shader_variant_colour(shader, "BACKDROP", look->backdrop.at);
    shader_variant_colour(shader, "FLOOR", look->floor.at);
    shader_variant_colour(shader, "ABSORPTION",
                          (double[]){absorption_of(look, 0), absorption_of(look, 1), absorption_of(look, 2)});
    shader_variant_colour(shader, "HAZE_COLOUR",
                          (double[]){haze_colour_of(look, 0), haze_colour_of(look, 1), haze_colour_of(look, 2)});
    shader_variant_colour(shader, "TO_SUN",
                          (double[]){environment->to_sun[0], environment->to_sun[1], environment->to_sun[2]});
    const OpaqueMaterial opaque = opaque_material_of(look);
    shader_variant_colour(shader, "OPAQUE_COLOUR", opaque.colour);
    shader_variant_colour(shader, "OPAQUE_FINISH", (double[]){opaque.gloss, opaque.softness, 0});
    shader_variant_number(shader, "HAZE", look->haze);
    shader_variant_number(shader, "DYE_DEPTH", look->dye);
    shader_variant_number(shader, "RIPPLES", look->ripples);
    shader_variant_number(shader, "TILES", look->tiles);
    shader_variant_number(shader, "GLASS", look->glass);

    const double width = (double)environment->map_texel * environment->map_size[0];
    const double depth = (double)environment->map_texel * environment->map_size[1];
    text_print(&shader->defines, "\n#define SUN_MAP ");
    shader_variant_vec4(shader, 1 / width, 1 / depth, -environment->map_low[0] / width,
                        -environment->map_low[1] / depth);
}
