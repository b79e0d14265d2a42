#include "render/pbr/environment_map.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "io/video/panorama.h"

/* Texels along a side: of the map in which the sun is found, and of that which a camera's is blurred from. */
enum { SUN_SIDE = 128, CAMERA_PROBE_SIDE = 16 };

/* A picture of other proportions than 2:1 keeps them. A narrower one is repeated round the horizon as mirror images. */
static void bind_picture(const Texture *picture, bool is_flipped)
{
    const double aspect = (double)picture->width / picture->height, copies = aspect > 1.9 ? 1 : 2 * ceil(1 / aspect);
    uniform_texture("picture", 0, picture);
    glUniform2f(uniform("repeats"), (float)(is_flipped ? -copies : copies),
                fabs(aspect - 2) < 0.1 ? 1 : (float)(copies * aspect / 2));
}

static bool load_panorama(const char *path, Texture *texture, Error *error)
{
    Panorama panorama;
    const bool good = panorama_read(path, &panorama, error) &&
                      texture_shape(texture, panorama.width, panorama.height, GL_RGB32F, error);
    if (good) texture_upload(texture, GL_RGB, GL_FLOAT, panorama.width, panorama.rgb);
    free(panorama.rgb);
    return good;
}

/* Draws `radiance` and `sharp`, of `picture` if the environment has one. */
static bool paint(EnvironmentMap *map, const Scene *scene, const Texture *picture, int side, Error *error)
{
    const EnvironmentKind kind = look_environment(&scene->look);
    char defines[32];
    snprintf(defines, sizeof defines, "#define KIND %d", kind);
    if (!map->paint_program)
        map->paint_program = shader_build("shaders/pbr/paint_environment.glsl", NULL, defines, error);
    if (!map->encode_program)
        map->encode_program = shader_build("shaders/pbr/encode_environment.glsl", NULL, "", error);
    if (!map->paint_program || !map->encode_program || !texture_shape(&map->radiance, side, side, GL_RGBA32F, error) ||
        !texture_shape(&map->sharp, side, side, GL_RGBA8, error))
        return false;
    glUseProgram(map->paint_program);
    const double *walls = scene->look.backdrop.at;
    glUniform3f(uniform("walls"), (float)walls[0], (float)walls[1], (float)walls[2]);
    glUniform1f(uniform("pitch"), (float)(scene->orbit.pitch * M_PI / 180));
    if (picture->name) bind_picture(picture, kind == ENVIRONMENT_CAMERA && scene->camera.flip);
    texture_draw_into(&map->radiance);
    draw_fullscreen();
    glUseProgram(map->encode_program);
    texture_draw_into(&map->sharp);
    uniform_texture("radiance", 0, &map->radiance);
    draw_fullscreen();
    texture_generate_mipmaps(&map->radiance);
    map->changes++;
    return gl_check(error);
}

/* Reads the level of `radiance` that has this side, and makes `blurred` and `ambient` of it. */
static bool probe(EnvironmentMap *map, int side, bool finds_sun, bool has_floor, Error *error)
{
    const int tile_side = min_int(side, MAX_PROBE_SIDE), tile_texels = tile_side * tile_side;
    const DirectionMap read = {side, malloc((size_t)(side * side + PROBE_LOBES * tile_texels) * sizeof *read.texels)};
    if (!read.texels) return OUT_OF_MEMORY(error);
    float(*tiles)[4] = read.texels + side * side;
    glBindTexture(GL_TEXTURE_2D, map->radiance.name);
    glGetTexImage(GL_TEXTURE_2D, (int)lround(log2((double)map->radiance.width / side)), GL_RGBA, GL_FLOAT, read.texels);
    if (finds_sun) map->sun = light_probe_take_sun(read);
    light_probe_convolve(read, tile_side, has_floor, tiles);
    for (int face = 0; face < 6; face++) {
        double normal[3] = {1e-3};
        normal[face / 2] = face % 2 ? 0.999 : -0.999;
        const float *light =
            direction_map_at((DirectionMap){tile_side, tiles + (PROBE_LOBES - 1) * tile_texels}, normal);
        for (int k = 0; k < 3; k++) map->ambient[face][k] = light[k];
    }
    const bool good = texture_shape(&map->blurred, tile_side, PROBE_LOBES * tile_side, GL_RGBA32F, error);
    if (good) texture_upload(&map->blurred, GL_RGBA, GL_FLOAT, tile_side, tiles);
    free(read.texels);
    return good;
}

static bool make(EnvironmentMap *map, const Scene *scene, int side, bool has_floor, Error *error)
{
    const EnvironmentKind kind = look_environment(&scene->look);
    Texture picture = {0};
    bool good = kind != ENVIRONMENT_FILE || load_panorama(scene->look.environment, &picture, error);
    /* Until a camera has been seen, its room is an even grey. */
    if (kind == ENVIRONMENT_CAMERA)
        good = texture_take_picture(&picture, &(Picture){1, 1, (uint8_t[4]){128, 128, 128, 255}}, error);
    if (good && picture.name) texture_generate_mipmaps(&picture);
    good = good && paint(map, scene, &picture, side, error) &&
           probe(map, SUN_SIDE, kind != ENVIRONMENT_CAMERA, has_floor, error);
    texture_release(&picture);
    texture_release(&map->radiance);
    return good;
}

bool environment_map_update(EnvironmentMap *map, const WorldView *view, Interop *interop, int side, bool has_floor,
                            Error *error)
{
    const LookSettings *look = &view->scene->look;
    const EnvironmentKind kind = look_environment(look);
    if (kind == ENVIRONMENT_CAMERA) side /= 2; /* it is drawn in each frame */
    uint64_t fingerprint = hash_bytes(HASH_START, &side, sizeof side);
    if (kind == ENVIRONMENT_STUDIO) fingerprint = hash_bytes(fingerprint, look->backdrop.at, sizeof(double[3]));
    if (fingerprint != map->fingerprint && !make(map, view->scene, side, has_floor, error)) return false;
    map->fingerprint = fingerprint;
    if (kind != ENVIRONMENT_CAMERA) return true;
    /* The diffuse light is a frame late, so that OpenGL has long finished what is read back. */
    if (map->has_new_radiance && !probe(map, CAMERA_PROBE_SIDE, false, has_floor, error)) return false;
    map->changes += map->has_new_radiance;
    map->has_new_radiance = false;
    return camera_texture_update(&map->camera, view, interop, error);
}

bool environment_map_complete(EnvironmentMap *map, const Scene *scene, Error *error)
{
    if (map->pictures_drawn == map->camera.pictures_seen) return true;
    map->pictures_drawn = map->camera.pictures_seen;
    map->has_new_radiance = true;
    return paint(map, scene, &map->camera.texture, map->sharp.width, error);
}

void environment_map_release(EnvironmentMap *map)
{
    texture_release(&map->radiance);
    texture_release(&map->sharp);
    texture_release(&map->blurred);
    camera_texture_release(&map->camera);
    glDeleteProgram(map->paint_program);
    glDeleteProgram(map->encode_program);
    memset(map, 0, sizeof *map);
}
