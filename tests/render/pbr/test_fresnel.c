/* The share of an even sky that level water reflects. */
#include "support/lighting.h"

/* The floor is black, so all light that comes from the water is reflected. Dither lets a mean resolve less than a
 * level.
 */
static const char pool[] = "[domain]\nsize = 1 0.5 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 1 0.25 1\n"
                           "[look]\nhaze = 0\nripples = 0\ntiles = 0\nglass = 0\nfloor = 0 0 0\nfloor_radius = 1000\n"
                           "[orbit]\nyaw = 0\nlens = 8\nzoom = 3\ntarget = 0.5 0.25 0.5\n";

/* The mean of R_s = (sin(i - t) / sin(i + t))² and R_p = (tan(i - t) / tan(i + t))², with sin i = n sin t. */
static double fresnel_reflectance(double incidence)
{
    const double refraction = asin(sin(incidence) / 1.333);
    const double s = sin(incidence - refraction) / sin(incidence + refraction);
    const double p = tan(incidence - refraction) / tan(incidence + refraction);
    return (s * s + p * p) / 2;
}

static double light_in_middle(const Picture *picture)
{
    double sum = 0;
    for (int y = -2; y < 2; y++)
        for (int x = -16; x < 16; x++)
            sum += light_of(pixel_at(picture, 0.5 + (x + 0.5) / SHOT_WIDTH, 0.5 + (y + 0.5) / SHOT_HEIGHT), 1);
    return sum / (4 * 32);
}

/* 53° is Brewster's angle. Schlick's approximation is a quarter too low there, and would fail. */
static void reflection_follows_fresnels_equations(void **state)
{
    static const double incidences[] = {5, 30, 53, 65, 75, 82}, sky = 2;
    const char *white = write_daylight("white.hdr", (Daylight){.sky = sky});
    for (int path = 0; path < 2; path++) {
        LitScene lit = lit_open(pool, white, drawing_paths[path]);
        for (int i = 0; i < COUNT_OF(incidences); i++) {
            char pitch[32];
            snprintf(pitch, sizeof pitch, "orbit.pitch=%g", 90 - incidences[i]);
            lit_draw(&lit, pitch);
            assert_near(light_in_middle(&lit.picture) / sky / fresnel_reflectance(incidences[i] * DEGREE), 1, 0.03);
        }
        lit_close(&lit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(reflection_follows_fresnels_equations)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
