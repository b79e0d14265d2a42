#include "render/surface/caustics.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/render/texels.h"
#include "render/optics.h"

/* A photon counts only if it lands within this height of the surface under its texel. Otherwise it has strayed from
 * the floor to an obstacle, or back. */
static const float same_ground = 0.12F;
/* Ripples bend sunlight more than they bend the view, so that it comes to a focus in shallow water too. */
static const float ripple_focus = 2.3F;

typedef struct {
    const Environment *environment;
    const Mesh *mesh;
    const Ripples *ripples;
    float clear[3], dye, ripple_strength; /* `clear` and `dye` are extinction coefficients */
} PhotonScene;

typedef struct {
    float position[3], direction[3], light[4];
} Photon;

static void free_maps(Caustics *caustics)
{
    free(caustics->ground);
    free(caustics->rays);
    free(caustics->light);
    free(caustics->texels);
}

/* Writes the obstacles' shadows into alpha, through a binomial blur that stands for the sun's penumbra. The border
 * stays in full sun, since everything beyond the map takes its light from there. */
static void shade_floor(Caustics *caustics)
{
    const int width = caustics->environment.map_size[0], depth = caustics->environment.map_size[1];
    static const int weights[5] = {1, 4, 6, 4, 1};
    caustics->rect = (TexelRect){.high = {width, depth}};
    for (int i = 0; i < width * depth; i++) caustics->texels[i][3] = 255;
    for (int z = 2; z < depth - 2; z++) {
        int columns[5] = {0};
        for (int x = 0; x < width; x++) {
            int shade = columns[x % 5] = 0;
            for (int tap = 0; tap < 5; tap++)
                columns[x % 5] += weights[tap] * (caustics->ground[(z + tap - 2) * width + x] > 0);
            for (int tap = 0; tap < 5; tap++) shade += weights[tap] * columns[(x + 1 + tap) % 5];
            if (x >= 4) caustics->texels[z * width + x - 2][3] = (GLubyte)max_int(255 - shade, 0);
        }
    }
}

static bool find_ground(Caustics *caustics, const Scene3d *scene3d, Error *error)
{
    const Environment *environment = &scene3d->environment;
    const int width = environment->map_size[0], depth = environment->map_size[1];
    const size_t count = (size_t)width * (size_t)depth;
    caustics->environment = (Environment){0};
    scene3d_define(scene3d, &caustics->ground_shader);
    if (!shader_variant_use(&caustics->ground_shader, "shaders/surface/sun_heights.glsl", NULL, error)) return false;

    free_maps(caustics);
    caustics->ground = malloc(count * sizeof *caustics->ground);
    caustics->rays = calloc(count, sizeof *caustics->rays);
    caustics->light = calloc(count, sizeof *caustics->light);
    caustics->texels = malloc(count * sizeof *caustics->texels);
    if (!caustics->ground || !caustics->rays || !caustics->light || !caustics->texels) return OUT_OF_MEMORY(error);

    Texture heights = {0};
    const bool good = texture_shape(&heights, width, depth, GL_R32F, error);
    if (good) {
        sdf_textures_bind(&scene3d->sdfs);
        texture_draw_into(&heights);
        draw_fullscreen();
        glReadPixels(0, 0, width, depth, GL_RED, GL_FLOAT, caustics->ground);
        for (size_t i = 0; i < count && environment->walled[1][0]; i++)
            caustics->ground[i] = fmaxf(caustics->ground[i], 0);
        caustics->environment = *environment;
        caustics->obstacle_changes = scene3d->shapes->obstacle_changes;
        shade_floor(caustics);
    }
    texture_release(&heights);
    return good;
}

/* Snell's law. `ratio` is the index of refraction before the surface over that after it. `normal` points out of the
 * water, and may have any length. Gives the cosine on the air's side, or 0 for total internal reflection. */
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

/* Moves the photon down by `height`, and gives the length of its path. */
static float fall(Photon *photon, float height)
{
    const float length = height / greater(-photon->direction[1], 0.2F);
    photon->position[0] += length * photon->direction[0];
    photon->position[1] -= height;
    photon->position[2] += length * photon->direction[2];
    return length;
}

static void mirror_at_walls(Photon *photon, const Environment *environment)
{
    for (int axis = 0; axis < 3; axis += 2) {
        float *at = &photon->position[axis];
        if (environment->walled[axis][0] && *at < 0) *at = -*at;
        if (environment->walled[axis][1] && *at > environment->sides[axis]) *at = 2 * environment->sides[axis] - *at;
    }
}

/* All the water on a ray counts as one body, with the dye of the place where the ray enters. The photon keeps what
 * Schlick's Fresnel term and the Beer-Lambert law let through. */
static Photon trace(const PhotonScene *scene, const SunRay *ray, const float on_floor[2], float ground)
{
    const float *to_sun = scene->environment->to_sun, top = ray->entry.height, run = top / to_sun[1];
    Photon photon = {.position = {on_floor[0] + run * to_sun[0], top, on_floor[1] + run * to_sun[2]},
                     .direction = {-to_sun[0], -to_sun[1], -to_sun[2]}};
    Vertex entry = mesh_hit_vertex(&ray->entry, scene->mesh);
    float slope[2];
    ripples_slope(scene->ripples, photon.position, slope);
    for (int i = 0; i < 2; i++) entry.normal[2 * i] -= slope[i] * scene->ripple_strength * (1 - entry.on_solid);
    float grazing = 1 - refract(photon.direction, entry.normal, 1 / WATER_IOR);

    const float wet_height = lesser(ray->wet_height, top - ground), length = fall(&photon, wet_height);
    mirror_at_walls(&photon, scene->environment);
    if (ray->exit.triangle && photon.position[1] - ground > 0.02F) {
        const Vertex exit = mesh_hit_vertex(&ray->exit, scene->mesh);
        if (exit.on_solid < 0.5F) grazing = greater(grazing, 1 - refract(photon.direction, exit.normal, WATER_IOR));
    }
    fall(&photon, photon.position[1] - ground);

    const float passed = 0.98F * (1 - grazing * grazing * grazing * grazing * grazing);
    const float peak = brightest(entry.dye), dyed = lesser(peak, 1), dye_scale = 0.8F / greater(peak, 1);
    for (int i = 0; i < 3; i++) {
        const float extinction =
            (scene->dye > 0 ? 1 - dyed : 1) * scene->clear[i] + scene->dye * (dyed - dye_scale * entry.dye[i]);
        photon.light[i] = passed * transmittance(length * extinction);
    }
    return photon;
}

/* Adds the photon's light to the four texels round it. */
static void deposit(Caustics *caustics, const Photon *photon)
{
    const Environment *environment = &caustics->environment;
    const float run = photon->position[1] / environment->to_sun[1];
    int texel[2];
    float past[2];
    for (int i = 0; i < 2; i++) {
        const float on_floor = photon->position[2 * i] - run * environment->to_sun[2 * i];
        const float at = (on_floor - environment->map_low[i]) / environment->map_texel - 0.5F;
        if (!(at >= 0 && at < (float)(environment->map_size[i] - 1))) return;
        texel[i] = (int)at;
        past[i] = at - (float)texel[i];
    }
    const int width = environment->map_size[0], first = texel[1] * width + texel[0];
    if (fabsf(caustics->ground[first] - photon->position[1]) > same_ground) return;
    texel_rect_include(&caustics->rect, texel[0], texel[1]);
    for (int corner = 0; corner < 4; corner++) {
        const float share = (corner & 1 ? past[0] : 1 - past[0]) * (corner & 2 ? past[1] : 1 - past[1]);
        float *light = caustics->light[first + (corner & 1) + (corner >> 1) * width];
        for (int i = 0; i < 4; i++) light[i] += share * photon->light[i];
    }
}

/* Grown by `margin`, and kept `border` texels inside the map. */
static TexelRect grown(TexelRect rect, const Environment *environment, int margin, int border)
{
    for (int i = 0; i < 2; i++) {
        rect.low[i] = max_int(rect.low[i] - margin, border);
        rect.high[i] = min_int(rect.high[i] + margin, environment->map_size[i] - border);
    }
    return rect;
}

/* Each ray that meets the liquid takes its light from its own texel, and deposits what is left where it lands.
 * Leaves the rays as zeros for the next frame. */
static void trace_photons(Caustics *caustics, const PhotonScene *scene)
{
    const Environment *environment = &caustics->environment;
    const TexelRect wet = grown(caustics->rect, environment, 1, 0);
    for (int z = wet.low[1]; z < wet.high[1]; z++)
        for (int x = wet.low[0], i = z * environment->map_size[0] + x; x < wet.high[0]; x++, i++) {
            SunRay *ray = &caustics->rays[i];
            const float ground = caustics->ground[i];
            if (ray->entry.triangle && ray->entry.height > ground && ground > NO_GROUND) {
                const float on_floor[2] = {environment->map_low[0] + ((float)x + 0.5F) * environment->map_texel,
                                           environment->map_low[1] + ((float)z + 0.5F) * environment->map_texel};
                const Photon photon = trace(scene, ray, on_floor, ground);
                for (int channel = 0; channel < 3; channel++) caustics->light[i][channel] -= 1;
                deposit(caustics, &photon);
            }
            *ray = (SunRay){0};
        }
}

static GLubyte encoded(float light)
{
    return (GLubyte)(255 * sqrtf(within(light * (1 / MAX_CAUSTIC), 0, 1)) + 0.5F);
}

static void clear_texels(Caustics *caustics)
{
    const TexelRect rect = grown(caustics->rect, &caustics->environment, 0, 0);
    for (int z = rect.low[1]; z < rect.high[1]; z++)
        for (int x = rect.low[0]; x < rect.high[0]; x++)
            memset(caustics->texels[z * caustics->environment.map_size[0] + x], encoded(1), 3);
}

/* Blurs the light over 3x3 texels, so that single photons do not show, and encodes it. Leaves the light as zeros. */
static void encode(Caustics *caustics)
{
    const Environment *environment = &caustics->environment;
    const int width = environment->map_size[0];
    const TexelRect rect = caustics->rect = grown(caustics->rect, environment, 2, 1);
    for (int z = rect.low[1]; z < rect.high[1]; z++)
        for (int x = rect.low[0]; x < rect.high[0]; x++) {
            float(*at)[4] = caustics->light + z * width + x, sum[4];
            for (int i = 0; i < 4; i++)
                sum[i] = 1 + 0.36F * at[0][i] + 0.12F * (at[-1][i] + at[1][i] + at[-width][i] + at[width][i]) +
                         0.04F * (at[-width - 1][i] + at[-width + 1][i] + at[width - 1][i] + at[width + 1][i]);
            for (int i = 0; i < 3; i++) caustics->texels[z * width + x][i] = encoded(sum[i]);
        }
    memset(caustics->light, 0, (size_t)width * (size_t)environment->map_size[1] * sizeof *caustics->light);
    for (int i = 0; i < 2; i++) {
        caustics->shaded[i] = environment->map_low[i] + (float)rect.low[i] * environment->map_texel;
        caustics->shaded[2 + i] =
            environment->map_low[i] + (float)max_int(rect.high[i], rect.low[i]) * environment->map_texel;
    }
}

static bool same_sun(const Environment *a, const Environment *b)
{
    return a->map_texel == b->map_texel && a->to_sun[0] == b->to_sun[0] && a->to_sun[2] == b->to_sun[2];
}

bool caustics_update(Caustics *caustics, const Scene3d *scene3d, const Mesh *mesh, const Ripples *ripples, Error *error)
{
    const Environment *environment = &scene3d->environment;
    const bool is_fresh = same_sun(&caustics->environment, environment) &&
                          caustics->obstacle_changes == scene3d->shapes->obstacle_changes;
    if (!is_fresh && !find_ground(caustics, scene3d, error)) return false;
    const LookSettings *look = &scene3d->scene->look;
    PhotonScene scene = {environment, mesh, ripples,
                         .dye = look->material == MATERIAL_WATER ? 0.5F * (float)look->dye : 0,
                         .ripple_strength = ripple_focus * (float)look->ripples};
    for (int i = 0; i < 3; i++) scene.clear[i] = (float)(absorption_of(look, i) + 0.5 * look->haze);
    clear_texels(caustics);
    if (!sun_raster_draw(caustics->rays, &caustics->rect, caustics->ground, environment, mesh, error)) return false;
    trace_photons(caustics, &scene);
    encode(caustics);

    const int width = environment->map_size[0], depth = environment->map_size[1];
    if (!texture_shape(&caustics->texture, width, depth, GL_RGBA8, error)) return false;
    texture_upload(&caustics->texture, GL_RGBA, GL_UNSIGNED_BYTE, width, caustics->texels);
    return true;
}

bool caustics_clear(Caustics *caustics, Error *error)
{
    const GLubyte full = (GLubyte)(255 / sqrtf(MAX_CAUSTIC));
    if (!texture_shape(&caustics->texture, 1, 1, GL_RGBA8, error)) return false;
    texture_upload(&caustics->texture, GL_RGBA, GL_UNSIGNED_BYTE, 1, (const GLubyte[4]){full, full, full, 255});
    return true;
}

void caustics_release(Caustics *caustics)
{
    shader_variant_release(&caustics->ground_shader);
    free_maps(caustics);
    texture_release(&caustics->texture);
    memset(caustics, 0, sizeof *caustics);
}
