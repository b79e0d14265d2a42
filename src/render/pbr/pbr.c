#include "render/pbr/pbr.h"

#include "core/base/numbers.h"
#include "render/texture_units.h"

enum { PATTERN_SIDE = 1024 };

static const int environment_sides[] = {[PATH_FAST] = 1024, [PATH_FINE] = 2048};
static const double degree = M_PI / 180;
static const double lowest_sun = 20 * M_PI / 180; /* a lower one would stretch the maps of its shadows too far */
static const double least_sun_radius = 0.015;     /* radians; a smaller glint would fall between the pixels */
static const double broad_sun_radius = 0.06;      /* the sharp map shows a sun of this size with all of its light */

static bool wants_patterns(const Scene *scene)
{
    bool wants = scene->look.floor_pattern != PATTERN_PLAIN || scene->look.embers > 0;
    for (int i = 0; i < scene->obstacles.count; i++) wants |= scene->obstacles.at[i].pattern != PATTERN_PLAIN;
    return wants;
}

static bool draw_patterns(Texture *patterns, Error *error)
{
    const GLuint program = shader_build("shaders/pbr/patterns.glsl", NULL, "", error);
    const bool good = program && texture_shape(patterns, PATTERN_SIDE, PATTERN_SIDE, GL_RGBA8, error);
    if (good) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
        glUseProgram(program);
        texture_draw_into(patterns);
        draw_fullscreen();
        texture_generate_mipmaps(patterns);
    }
    glDeleteProgram(program);
    return good;
}

bool pbr_update_lights(Pbr *pbr, const WorldView *view, Interop *interop, DrawingPath path, Lights *lights,
                       Error *error)
{
    const Scene *scene = view->scene;
    const EnvironmentMap *map = &pbr->map;
    const bool has_floor = scene_wall_is_solid(scene, 2) && !view->fluid.height_map.planes.buffer;
    if (!environment_map_update(&pbr->map, view, interop, environment_sides[path], has_floor, error)) return false;
    if (!pbr->patterns.name && wants_patterns(scene) && !draw_patterns(&pbr->patterns, error)) return false;

    pbr->strength = scene->look.environment_strength;
    for (int k = 0; k < 3; k++) {
        lights->sky[k] = pbr->strength * map->ambient[3][k];
        lights->backdrop[k] = pbr->strength * (map->ambient[0][k] + map->ambient[1][k]) / (has_floor ? 1 : 2);
    }
    /* A camera's picture is too flat to hold a sun, so the scene's own stays. It faces the viewer. */
    const bool is_camera = look_environment(&scene->look) == ENVIRONMENT_CAMERA;
    const double *to_sun = map->sun.direction, pitch = is_camera ? lights->sun_pitch : asin(to_sun[1]);
    pbr->turn = is_camera ? -scene->orbit.yaw * degree : atan2(to_sun[0], to_sun[2]) - lights->sun_yaw;
    for (int k = 0; k < 3 && !is_camera; k++) lights->sun[k] = pbr->strength * map->sun.light[k];
    lights->sun_pitch = fmax(pitch, lowest_sun);
    lights->sun_radius = fmax(map->sun.radius, least_sun_radius);
    pbr->to_glint[0] = cos(pitch) * sin(lights->sun_yaw);
    pbr->to_glint[1] = sin(pitch);
    pbr->to_glint[2] = cos(pitch) * cos(lights->sun_yaw);
    return true;
}

bool pbr_update_obstacles(Pbr *pbr, const WorldView *view, const Environment *environment, Interop *interop,
                          Error *error)
{
    pbr->has_occlusion = view->shapes->obstacle_count > 0 && !view->fluid.height_map.planes.buffer;
    return (!pbr->has_occlusion || occlusion_map_update(&pbr->occlusion, view->shapes, environment, interop, error)) &&
           obstacle_volume_update(&pbr->volume, view->shapes, environment, interop, error);
}

bool pbr_complete(Pbr *pbr, const WorldView *view, const Environment *environment, Error *error)
{
    return environment_map_complete(&pbr->map, view->scene, error) &&
           obstacle_volume_complete(&pbr->volume, view->shapes, environment, error);
}

/* The slope of the irradiance along the map's x or z, turned to the domain's. */
static void define_ambient_slopes(const Pbr *pbr, ShaderVariant *shader)
{
    const double(*ambient)[3] = pbr->map.ambient;
    double slopes[3][3];
    for (int k = 0; k < 3; k++) {
        const double along_x = pbr->strength * (ambient[1][k] - ambient[0][k]) / 2;
        const double along_z = pbr->strength * (ambient[5][k] - ambient[4][k]) / 2;
        slopes[0][k] = cos(pbr->turn) * along_x - sin(pbr->turn) * along_z;
        slopes[1][k] = sin(pbr->turn) * along_x + cos(pbr->turn) * along_z;
        slopes[2][k] = pbr->strength * ambient[2][k];
    }
    shader_variant_colour(shader, "AMBIENT_X", slopes[0]);
    shader_variant_colour(shader, "AMBIENT_Z", slopes[1]);
    shader_variant_colour(shader, "AMBIENT_BELOW", slopes[2]);
}

void pbr_define(const Pbr *pbr, const LookSettings *look, ShaderVariant *shader)
{
    const double sun_radius = fmax(pbr->map.sun.radius, least_sun_radius);
    text_print(&shader->defines, "\n#define HAS_OCCLUSION %d\n#define HAS_PATTERNS %d\n#define FLOOR_PATTERN %d",
               pbr->has_occlusion, pbr->patterns.name != 0, look->floor_pattern);
    text_print(&shader->defines, "\n#define ENVIRONMENT_SIDE %d\n#define ENVIRONMENT_POSE ", pbr->map.sharp.width);
    shader_variant_vec4(shader, cos(pbr->turn), sin(pbr->turn), pbr->strength, sun_radius);
    text_print(&shader->defines, "\n#define TO_GLINT ");
    shader_variant_vec4(shader, pbr->to_glint[0], pbr->to_glint[1], pbr->to_glint[2], sun_radius < broad_sun_radius);
    define_ambient_slopes(pbr, shader);
    shader_variant_colour(shader, "TILE_COLOUR", look->tile_colour.count ? look->tile_colour.at : look->floor.at);
    shader_variant_number(shader, "FLOOR_RADIUS", look->floor_radius);
    shader_variant_number(shader, "FLOOR_ROUGHNESS", look->floor_roughness);
    shader_variant_number(shader, "GLASS_HEIGHT", look->glass_height);
    obstacle_volume_define(&pbr->volume, shader);
}

void pbr_bind(const Pbr *pbr)
{
    uniform_texture("sharp_environment", UNIT_SHARP_ENVIRONMENT, &pbr->map.sharp);
    uniform_texture("blurred_environment", UNIT_BLURRED_ENVIRONMENT, &pbr->map.blurred);
    if (pbr->patterns.name) uniform_texture("patterns", UNIT_PATTERNS, &pbr->patterns);
    if (pbr->has_occlusion) uniform_texture("occlusion_map", UNIT_OCCLUSION, &pbr->occlusion.texture);
    obstacle_volume_bind(&pbr->volume);
}

void pbr_release(Pbr *pbr, Compute *compute)
{
    environment_map_release(&pbr->map);
    texture_release(&pbr->patterns);
    occlusion_map_release(&pbr->occlusion, compute);
    obstacle_volume_release(&pbr->volume, compute);
}
