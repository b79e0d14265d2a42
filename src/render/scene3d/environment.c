#include "render/scene3d/environment.h"

#include "render/gl/device_buffer.h"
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

Lights lights_of_look(const LookSettings *look)
{
    Lights lights = {.sun_yaw = look->sun_yaw * M_PI / 180, .sun_pitch = look->sun_pitch * M_PI / 180};
    for (int k = 0; k < 3; k++) {
        lights.sun[k] = look->sun.at[k];
        lights.sky[k] = look->sky.at[k];
        lights.backdrop[k] = look->backdrop.at[k];
    }
    return lights;
}

Environment environment_of(const Scene *scene, Lights lights, int map_texels)
{
    const double yaw = lights.sun_yaw, pitch = lights.sun_pitch;
    Environment environment = {
        .is_pbr = scene->look.environment[0] != '\0',
        .lights = lights,
        .scale = (float)(1 / scene_longest_side(scene)),
        .to_sun = {(float)(cos(pitch) * sin(yaw)), (float)sin(pitch), (float)(cos(pitch) * cos(yaw))},
        .sun_radius = (float)lights.sun_radius};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) environment.sides[axis] = (float)sides[axis] * environment.scale;
    for (int wall = 0; wall < MAX_WALLS; wall++)
        environment.walled[wall / 2][wall % 2] = scene_wall_is_solid(scene, wall);
    place_map(&environment, map_texels);
    return environment;
}

SunMap environment_sun_map(const Environment *environment)
{
    SunMap map = {.scale = environment->scale,
                  .low = {environment->map_low[0], environment->map_low[1]},
                  .texel = environment->map_texel,
                  .size = {environment->map_size[0], environment->map_size[1]},
                  .pitch = round_up(environment->map_size[0], ROW_ALIGNMENT)};
    for (int axis = 0; axis < 3; axis++) {
        map.sides[axis] = environment->sides[axis];
        map.to_sun[axis] = environment->to_sun[axis];
        for (int side = 0; side < 2; side++) map.walled[axis][side] = environment->walled[axis][side];
    }
    map.origin = 2 * map.pitch + ROW_ALIGNMENT;
    map.plane = 2 * map.origin + map.pitch * map.size[1];
    return map;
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
    text_print(&shader->defines, "\n#define PBR %d", environment->is_pbr);
    shader_variant_colour(shader, "SKY", environment->lights.sky);
    shader_variant_colour(shader, "SUN", environment->lights.sun);
    shader_variant_colour(shader, "BACKDROP", environment->lights.backdrop);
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
    const bool is_gas_in_environment = environment->is_pbr && !environment->has_glass; /* it has no tank */
    shader_variant_number(shader, "HAZE", look->haze);
    shader_variant_number(shader, "DYE_DEPTH", look->dye);
    shader_variant_number(shader, "RIPPLES", look->ripples);
    shader_variant_number(shader, "TILES", is_gas_in_environment ? 0 : look->tiles);
    shader_variant_number(shader, "GLASS", is_gas_in_environment ? 0 : look->glass);

    const double width = (double)environment->map_texel * environment->map_size[0];
    const double depth = (double)environment->map_texel * environment->map_size[1];
    shader_variant_number(shader, "SUN_TEXEL", environment->map_texel);
    text_print(&shader->defines, "\n#define SUN_MAP ");
    shader_variant_vec4(shader, 1 / width, 1 / depth, -environment->map_low[0] / width,
                        -environment->map_low[1] / depth);
}
