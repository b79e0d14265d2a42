#include "render/setting.h"

#include "render/optics.h"
#include "render/stencil_maps.h"

/* More obstacles than this are visited in a loop, which is slower to run but quick to compile. */
enum { MOST_UNROLLED = 10 };

static void place_map(Setting *setting, int texels)
{
    const float margin = 0.2F;
    float spans[2];
    for (int i = 0; i < 2; i++) {
        const float cast = -setting->sides[1] * setting->to_sun[2 * i] / setting->to_sun[1];
        setting->map_low[i] = fminf(cast, 0) - margin;
        spans[i] = setting->sides[2 * i] + fabsf(cast) + 2 * margin;
    }
    setting->map_texel = sqrtf(spans[0] * spans[1] / (float)texels);
    for (int i = 0; i < 2; i++) setting->map_size[i] = (int)ceilf(spans[i] / setting->map_texel);
}

Setting setting_of(const Scene *scene, int map_texels)
{
    const double yaw = scene->look.sun_yaw * M_PI / 180, pitch = scene->look.sun_pitch * M_PI / 180;
    Setting setting = {.scale = (float)(1 / scene_longest_side(scene)),
                       .to_sun = {(float)(cos(pitch) * sin(yaw)), (float)sin(pitch), (float)(cos(pitch) * cos(yaw))}};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) setting.sides[axis] = (float)sides[axis] * setting.scale;
    for (int wall = 0; wall < MAX_WALLS; wall++) {
        const int type = scene->walls[wall].type;
        setting.walled[wall / 2][wall % 2] = type == WALL_NO_SLIP || type == WALL_FREE_SLIP || type == WALL_PART_SLIP;
    }
    place_map(&setting, map_texels);
    return setting;
}

Solid solid_of(const Shapes *shapes, const Setting *setting, int index)
{
    const Shape shape = shapes->obstacles[index];
    Solid solid = {.ball[3] = shape.radius * setting->scale, .box[3] = shape.hollow * setting->scale};
    const bool is_block = shape.radius == 0 && shape.hollow == 0 && !shape.stencil;
    for (int i = 0; i <= index && shape.stencil; i++) solid.ball[3] -= shapes->obstacles[i].stencil ? 1.0F : 0.0F;
    for (int axis = 0; axis < 3; axis++) {
        float low = (shape.centre[axis] - shape.half_sides[axis]) * setting->scale;
        float high = (shape.centre[axis] + shape.half_sides[axis]) * setting->scale;
        /* A block that runs into a wall ends there. */
        if (is_block && setting->walled[axis][0]) low = within(0, low, high);
        if (is_block && setting->walled[axis][1]) high = within(setting->sides[axis], low, high);
        solid.ball[axis] = (low + high) / 2;
        solid.box[axis] = (high - low) / 2;
    }
    return solid;
}

static void define_obstacles(Text *text, const Shapes *shapes, const Setting *setting)
{
    const int count = shapes->obstacle_count;
    const bool unrolled = count <= MOST_UNROLLED;
    text_print(text, "\n#define HAS_STENCILS %d", stencil_maps_count(shapes) > 0);
    text_print(text, unrolled ? "\n#define EACH_OBSTACLE(DO)" : "\nconst vec4 solids[] = vec4[](");
    for (int index = 0; index < count; index++) {
        const Solid solid = solid_of(shapes, setting, index);
        text_print(text, "%svec4(%.7e, %.7e, %.7e, %.7e), vec4(%.7e, %.7e, %.7e, %.7e)%s", unrolled ? " DO(" : "",
                   solid.ball[0], solid.ball[1], solid.ball[2], solid.ball[3], solid.box[0], solid.box[1], solid.box[2],
                   solid.box[3], unrolled || index == count - 1 ? ")" : ", ");
    }
    if (!unrolled)
        text_print(text, ";\n#define EACH_OBSTACLE(DO) for (int i = 0; i < %d; i += 2) DO(solids[i], solids[i + 1])",
                   2 * count);
}

static void define_walls(Text *text, const Setting *setting)
{
    const bool(*walled)[2] = setting->walled;
    const bool has_panes = walled[0][0] || walled[0][1] || walled[2][0] || walled[2][1];
    text_print(text, "\n#define SIDES vec4(%.7e, %.7e, %.7e, %.7e)", setting->sides[0], setting->sides[1],
               setting->sides[2], setting->scale);
    for (int side = 0; side < 2; side++)
        text_print(text, "\n#define %s_WALLS vec3(%d, %d, %d)", side ? "HIGH" : "LOW", walled[0][side], walled[1][side],
                   walled[2][side]);
    text_print(text, "\n#define HAS_FLOOR bool(%d)\n#define HAS_PANES bool(%d)", walled[1][0], has_panes);
}

void define_setting(FittedShader *shader, const Shapes *shapes, const Setting *setting)
{
    const LookSettings *look = &shapes->scene->look;
    define_walls(&shader->defines, setting);
    define_obstacles(&shader->defines, shapes, setting);
    fitted_shader_colour(shader, "SKY", look->sky.at);
    fitted_shader_colour(shader, "SUN", look->sun.at);
    fitted_shader_colour(shader, "BACKDROP", look->backdrop.at);
    fitted_shader_colour(shader, "FLOOR", look->floor.at);
    fitted_shader_colour(shader, "ABSORPTION",
                         (double[]){absorption_of(look, 0), absorption_of(look, 1), absorption_of(look, 2)});
    fitted_shader_colour(shader, "HAZE_COLOUR",
                         (double[]){haze_colour_of(look, 0), haze_colour_of(look, 1), haze_colour_of(look, 2)});
    fitted_shader_colour(shader, "TO_SUN", (double[]){setting->to_sun[0], setting->to_sun[1], setting->to_sun[2]});
    fitted_shader_number(shader, "HAZE", look->haze);
    fitted_shader_number(shader, "DYE_DEPTH", look->dye);
    fitted_shader_number(shader, "RIPPLES", look->ripples);
    fitted_shader_number(shader, "TILES", look->tiles);
    fitted_shader_number(shader, "GLASS", look->glass);

    const double width = (double)setting->map_texel * setting->map_size[0];
    const double depth = (double)setting->map_texel * setting->map_size[1];
    text_print(&shader->defines, "\n#define SUN_MAP ");
    fitted_shader_setting(shader, 1 / width, 1 / depth, -setting->map_low[0] / width, -setting->map_low[1] / depth);
}
