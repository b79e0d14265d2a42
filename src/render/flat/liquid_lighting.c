#include "render/flat/liquid_lighting.h"

#include <string.h>

#include "render/optics.h"

/* The liquid is shaded as if it were this thick between two panes, in longest sides of the domain. */
static const float thickness = 0.09F;
/* Cells that the light moves to the right for each that it falls. */
static const float slant = 0.3F;

/* How the ripples at a place along the surface gather the light, from about -1 to 1. */
static float shaft(float along, float beat)
{
    return 0.5F * sinf(41 * along + beat) + 0.35F * sinf(97 * along - 1.3F * beat) * sinf(13 * along + 0.4F * beat) +
           0.25F * sinf(173 * along + 1.7F * beat);
}

/* Sweeps down the rows. Each cell gets the depth of liquid that its light has crossed, and the strength of its
 * shaft. Both spread sideways as they fall. */
static void shine_down(Float4 *light, Float4 *appearance, const int cells[3], const Scene *scene, double time)
{
    const int width = cells[0], height = cells[1];
    const float cell = 1 / (float)scene->domain.cells;
    const float beat = (float)fmod(0.5 * time * sqrt(9.81 / scene_longest_side(scene)), 20 * M_PI);
    for (int x = 0; x < width; x++)
        memcpy(light[(height - 1) * width + x], (Float4){0, shaft((float)x * cell, beat)}, sizeof(Float4));
    for (int y = height - 2; y >= 0; y--) {
        Float4 *above = light + (y + 1) * width;
        for (int x = 0; x < width; x++) {
            const float *left = above[max_int(x - 1, 0)], *right = above[min_int(x + 1, width - 1)];
            const float fill = within(appearance[y * width + x][3], 0, 1);
            float *here = light[y * width + x];
            const float depth = (0.25F + slant / 2) * left[0] + 0.5F * above[x][0] + (0.25F - slant / 2) * right[0];
            here[0] = depth * (0.94F + 0.06F * fill) + fill * cell;
            here[1] = fill > 0 && fill < 1 ? shaft(((float)x + slant * (float)y) * cell, beat)
                                           : slant * left[1] + (1 - slant) * above[x][1];
        }
    }
}

/* Air takes the dye of the water beside it, so that smoothing does not pale the edge. */
static void dye_near(float dye[3], Float4 *appearance, const int cells[2], int x, int y)
{
    memcpy(dye, appearance[y * cells[0] + x], 3 * sizeof *dye);
    float most = appearance[y * cells[0] + x][3];
    if (most > 0) return;
    for (int j = max_int(y - 1, 0); j <= min_int(y + 1, cells[1] - 1); j++)
        for (int i = max_int(x - 1, 0); i <= min_int(x + 1, cells[0] - 1); i++) {
            const float *other = appearance[j * cells[0] + i];
            if (other[3] > most) {
                most = other[3];
                memcpy(dye, other, 3 * sizeof *dye);
            }
        }
}

void light_flat_liquid(Float4 *body, Float4 *appearance, Float4 *spare, const Scene *scene, double time)
{
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const LookSettings *look = &scene->look;
    float absorption[3], daylight[3], haze[3];
    for (int i = 0; i < 3; i++) {
        absorption[i] = (float)absorption_of(look, i);
        daylight[i] = (float)daylight_of(look, i);
        haze[i] = (float)(haze_colour_of(look, i) * (1 - exp(-1.5 * look->haze)));
    }
    const float dye_depth = thickness * (float)look->dye, shafts = 0.6F * (float)look->ripples;
    const float clearness = (float)exp(-look->haze);
    const OpaqueMaterial opaque = opaque_material_of(look);
    shine_down(spare, appearance, cells, scene, time);
    for (int y = 0; y < cells[1]; y++)
        for (int x = 0; x < cells[0]; x++) {
            const int cell = y * cells[0] + x;
            float dye[3];
            dye_near(dye, appearance, cells, x, y);
            const float peak = greater(brightest(dye), 1e-6F), clear = transmittance(dye_depth * peak);
            const float depth = spare[cell][0], gathered = 1 + shafts * spare[cell][1] * lesser(30 * depth, 1);
            for (int i = 0; i < 3; i++) {
                const float own = haze[i] * transmittance(depth * (5 + 4 * absorption[i]));
                const float dyed = dye[i] / peak * (0.3F + 0.7F * transmittance(5 * depth));
                const float light = look->material == MATERIAL_WATER
                                        ? gathered * (clear * own + (1 - clear) * dyed)
                                        : clear * (float)opaque.colour[i] * (0.45F + 0.55F * transmittance(9 * depth)) +
                                              (1 - clear) * dyed;
                body[cell][i] = sqrtf(greater(0.5F * daylight[i] * light, 0));
            }
            body[cell][3] = look->material == MATERIAL_WATER ? clear * clearness : 0;
        }
}
