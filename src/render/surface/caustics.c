#include "render/surface/caustics.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/render/texels.h"
#include "render/optics.h"

/* Rays fall on the floor, on an obstacle or on nothing. Heights closer than this are of the same thing. */
static const float same_ground = 0.12F;
/* Ripples bend sunlight more than sight, so that they come to a focus in shallow water too. */
static const float ripple_focus = 2.3F;

typedef struct {
    const Setting *setting;
    const Mesh *mesh;
    const Ripples *ripples;
    float clear[3], dye, ripple_strength; /* the first two are optical depths for a unit of length */
} Medium;

typedef struct {
    float position[3], direction[3], light[4];
} Photon;

static void free_maps(Sunlight *sunlight)
{
    free(sunlight->ground);
    free(sunlight->rays);
    free(sunlight->light);
    free(sunlight->texels);
    *sunlight = (Sunlight){.texture = sunlight->texture};
}

/* Blurred, as the sun is no point. The border stays in full sun, since all beyond the map takes its light. */
static void shade_floor(Sunlight *sunlight)
{
    const int width = sunlight->setting.map_size[0], depth = sunlight->setting.map_size[1];
    static const int weights[5] = {1, 4, 6, 4, 1};
    sunlight->patch = (Patch){.high = {width, depth}};
    for (int i = 0; i < width * depth; i++) sunlight->texels[i][3] = 255;
    for (int z = 2; z < depth - 2; z++) {
        int columns[5] = {0};
        for (int x = 0; x < width; x++) {
            int shade = columns[x % 5] = 0;
            for (int tap = 0; tap < 5; tap++)
                columns[x % 5] += weights[tap] * (sunlight->ground[(z + tap - 2) * width + x] > 0);
            for (int tap = 0; tap < 5; tap++) shade += weights[tap] * columns[(x + 1 + tap) % 5];
            if (x >= 4) sunlight->texels[z * width + x - 2][3] = (GLubyte)max_int(255 - shade, 0);
        }
    }
}

static bool find_ground(Sunlight *sunlight, ShaderVariant *shader, const SdfMaps *sdfs, const Setting *setting,
                        Error *error)
{
    const int width = setting->map_size[0], depth = setting->map_size[1];
    const size_t count = (size_t)width * (size_t)depth;
    free_maps(sunlight);
    sunlight->ground = malloc(count * sizeof *sunlight->ground);
    sunlight->rays = calloc(count, sizeof *sunlight->rays);
    sunlight->light = calloc(count, sizeof *sunlight->light);
    sunlight->texels = malloc(count * sizeof *sunlight->texels);
    if (!sunlight->ground || !sunlight->rays || !sunlight->light || !sunlight->texels) return OUT_OF_MEMORY(error);

    Texture heights = {0};
    define_setting(shader, sdfs->shapes, setting);
    const bool good = shader_variant_use(shader, "shaders/surface/sun_heights.glsl", error) &&
                      texture_shape(&heights, width, depth, GL_R32F, error);
    if (good) {
        sdf_maps_bind(sdfs);
        texture_draw_into(&heights);
        draw_viewport();
        glReadPixels(0, 0, width, depth, GL_RED, GL_FLOAT, sunlight->ground);
        for (size_t i = 0; i < count && setting->walled[1][0]; i++) sunlight->ground[i] = fmaxf(sunlight->ground[i], 0);
        sunlight->setting = *setting;
        sunlight->obstacle_changes = sdfs->shapes->obstacle_changes;
        shade_floor(sunlight);
    }
    texture_release(&heights);
    return good;
}

/* `normal` is of any length, and faces the ray if `ratio`, of the indices before and after, is under 1. Gives the
 * cosine on the air's side, or 0 if the ray is mirrored. */
static float refract(float direction[3], const float normal[3], float ratio)
{
    const float length = sqrtf(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) + 1e-9F;
    const float scale = (ratio < 1 ? 1.0F : -1.0F) / length;
    const float before =
        greater(-scale * (direction[0] * normal[0] + direction[1] * normal[1] + direction[2] * normal[2]), 0);
    const float after = sqrtf(greater(1 - ratio * ratio * (1 - before * before), 0));
    for (int axis = 0; axis < 3; axis++)
        direction[axis] = ratio * direction[axis] + (ratio * before - after) * scale * normal[axis];
    return ratio < 1 ? before : after;
}

/* Gives the length of the way. */
static float fall(Photon *photon, float height)
{
    const float length = height / greater(-photon->direction[1], 0.2F);
    photon->position[0] += length * photon->direction[0];
    photon->position[1] -= height;
    photon->position[2] += length * photon->direction[2];
    return length;
}

static void mirror_at_walls(Photon *photon, const Setting *setting)
{
    for (int axis = 0; axis < 3; axis += 2) {
        float *at = &photon->position[axis];
        if (setting->walled[axis][0] && *at < 0) *at = -*at;
        if (setting->walled[axis][1] && *at > setting->sides[axis]) *at = 2 * setting->sides[axis] - *at;
    }
}

/* All the water on a ray counts as one body, with the dye of the place where the ray enters. */
static Photon trace(const Medium *medium, const SunRay *ray, const float on_floor[2], float ground)
{
    const float *to_sun = medium->setting->to_sun, top = ray->entry.height, run = top / to_sun[1];
    Photon photon = {.position = {on_floor[0] + run * to_sun[0], top, on_floor[1] + run * to_sun[2]},
                     .direction = {-to_sun[0], -to_sun[1], -to_sun[2]}};
    Vertex entry = contact_vertex(&ray->entry, medium->mesh);
    float slope[2];
    ripples_slope(medium->ripples, photon.position, slope);
    for (int i = 0; i < 2; i++) entry.normal[2 * i] -= slope[i] * medium->ripple_strength * (1 - entry.on_solid);
    float grazing = 1 - refract(photon.direction, entry.normal, 1 / WATER_INDEX);

    const float wet_height = lesser(ray->wet_height, top - ground), length = fall(&photon, wet_height);
    mirror_at_walls(&photon, medium->setting);
    if (ray->exit.triangle && photon.position[1] - ground > 0.02F) {
        const Vertex exit = contact_vertex(&ray->exit, medium->mesh);
        if (exit.on_solid < 0.5F) grazing = greater(grazing, 1 - refract(photon.direction, exit.normal, WATER_INDEX));
    }
    fall(&photon, photon.position[1] - ground);

    const float passed = 0.98F * (1 - grazing * grazing * grazing * grazing * grazing);
    const float peak = brightest(entry.dye), dyed = lesser(peak, 1), dye_scale = 0.8F / greater(peak, 1);
    for (int i = 0; i < 3; i++) {
        const float murk =
            (medium->dye > 0 ? 1 - dyed : 1) * medium->clear[i] + medium->dye * (dyed - dye_scale * entry.dye[i]);
        photon.light[i] = passed * let_through(length * murk);
    }
    return photon;
}

static void land(Sunlight *sunlight, const Photon *photon)
{
    const Setting *setting = &sunlight->setting;
    const float run = photon->position[1] / setting->to_sun[1];
    int texel[2];
    float past[2];
    for (int i = 0; i < 2; i++) {
        const float on_floor = photon->position[2 * i] - run * setting->to_sun[2 * i];
        const float at = (on_floor - setting->map_low[i]) / setting->map_texel - 0.5F;
        if (!(at >= 0 && at < (float)(setting->map_size[i] - 1))) return;
        texel[i] = (int)at;
        past[i] = at - (float)texel[i];
    }
    const int width = setting->map_size[0], first = texel[1] * width + texel[0];
    if (fabsf(sunlight->ground[first] - photon->position[1]) > same_ground) return;
    patch_include(&sunlight->patch, texel[0], texel[1]);
    for (int corner = 0; corner < 4; corner++) {
        const float share = (corner & 1 ? past[0] : 1 - past[0]) * (corner & 2 ? past[1] : 1 - past[1]);
        float *light = sunlight->light[first + (corner & 1) + (corner >> 1) * width];
        for (int i = 0; i < 4; i++) light[i] += share * photon->light[i];
    }
}

/* Grown by `margin`, and kept `border` texels inside the map. */
static Patch grown(Patch patch, const Setting *setting, int margin, int border)
{
    for (int i = 0; i < 2; i++) {
        patch.low[i] = max_int(patch.low[i] - margin, border);
        patch.high[i] = min_int(patch.high[i] + margin, setting->map_size[i] - border);
    }
    return patch;
}

/* Leaves the rays as zeros for the next frame. */
static void shine(Sunlight *sunlight, const Medium *medium)
{
    const Setting *setting = &sunlight->setting;
    const Patch wet = grown(sunlight->patch, setting, 1, 0);
    for (int z = wet.low[1]; z < wet.high[1]; z++)
        for (int x = wet.low[0], i = z * setting->map_size[0] + x; x < wet.high[0]; x++, i++) {
            SunRay *ray = &sunlight->rays[i];
            const float ground = sunlight->ground[i];
            if (ray->entry.triangle && ray->entry.height > ground && ground > NO_GROUND) {
                const float on_floor[2] = {setting->map_low[0] + ((float)x + 0.5F) * setting->map_texel,
                                           setting->map_low[1] + ((float)z + 0.5F) * setting->map_texel};
                const Photon photon = trace(medium, ray, on_floor, ground);
                for (int channel = 0; channel < 3; channel++) sunlight->light[i][channel] -= 1;
                land(sunlight, &photon);
            }
            *ray = (SunRay){0};
        }
}

static GLubyte encoded(float light)
{
    return (GLubyte)(255 * sqrtf(within(light * (1 / BRIGHTEST_CAUSTIC), 0, 1)) + 0.5F);
}

static void clear_texels(Sunlight *sunlight)
{
    const Patch patch = grown(sunlight->patch, &sunlight->setting, 0, 0);
    for (int z = patch.low[1]; z < patch.high[1]; z++)
        for (int x = patch.low[0]; x < patch.high[0]; x++)
            memset(sunlight->texels[z * sunlight->setting.map_size[0] + x], encoded(1), 3);
}

/* Over 3x3 texels, so that single rays do not show. Leaves the light as zeros. */
static void encode(Sunlight *sunlight)
{
    const Setting *setting = &sunlight->setting;
    const int width = setting->map_size[0];
    const Patch patch = sunlight->patch = grown(sunlight->patch, setting, 2, 1);
    for (int z = patch.low[1]; z < patch.high[1]; z++)
        for (int x = patch.low[0]; x < patch.high[0]; x++) {
            float(*at)[4] = sunlight->light + z * width + x, sum[4];
            for (int i = 0; i < 4; i++)
                sum[i] = 1 + 0.36F * at[0][i] + 0.12F * (at[-1][i] + at[1][i] + at[-width][i] + at[width][i]) +
                         0.04F * (at[-width - 1][i] + at[-width + 1][i] + at[width - 1][i] + at[width + 1][i]);
            for (int i = 0; i < 3; i++) sunlight->texels[z * width + x][i] = encoded(sum[i]);
        }
    memset(sunlight->light, 0, (size_t)width * (size_t)setting->map_size[1] * sizeof *sunlight->light);
    for (int i = 0; i < 2; i++) {
        sunlight->shaded[i] = setting->map_low[i] + (float)patch.low[i] * setting->map_texel;
        sunlight->shaded[2 + i] =
            setting->map_low[i] + (float)max_int(patch.high[i], patch.low[i]) * setting->map_texel;
    }
}

static bool same_sun(const Setting *a, const Setting *b)
{
    return a->map_texel == b->map_texel && a->to_sun[0] == b->to_sun[0] && a->to_sun[2] == b->to_sun[2];
}

bool sunlight_update(Sunlight *sunlight, ShaderVariant *ground_shader, const SdfMaps *sdfs, const Setting *setting,
                     const Mesh *mesh, const Ripples *ripples, Error *error)
{
    const bool is_fresh =
        same_sun(&sunlight->setting, setting) && sunlight->obstacle_changes == sdfs->shapes->obstacle_changes;
    if (!is_fresh && !find_ground(sunlight, ground_shader, sdfs, setting, error)) return false;
    const LookSettings *look = &sdfs->shapes->scene->look;
    Medium medium = {setting, mesh, ripples, .dye = look->material == MATERIAL_WATER ? 0.5F * (float)look->dye : 0,
                     .ripple_strength = ripple_focus * (float)look->ripples};
    for (int i = 0; i < 3; i++) medium.clear[i] = (float)(absorption_of(look, i) + 0.5 * look->haze);
    clear_texels(sunlight);
    if (!sun_view_draw(sunlight->rays, &sunlight->patch, sunlight->ground, setting, mesh, error)) return false;
    shine(sunlight, &medium);
    encode(sunlight);

    const int width = setting->map_size[0], depth = setting->map_size[1];
    if (!texture_shape(&sunlight->texture, width, depth, GL_RGBA8, error)) return false;
    texture_upload(&sunlight->texture, GL_RGBA, GL_UNSIGNED_BYTE, width, sunlight->texels);
    return true;
}

void sunlight_release(Sunlight *sunlight)
{
    free_maps(sunlight);
    texture_release(&sunlight->texture);
}
