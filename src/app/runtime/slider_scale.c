#include "app/runtime/slider_scale.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/screen_shape.h"

double round_to_digits(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL) + 0.0; /* adding 0 turns -0 into +0 */
}

static double usual_of_unit(const Parameter *parameter, const Scene *scene)
{
    static const struct {
        const char *unit;
        double usual;
    } units[] = {{"m²/s", 2e-4}, {"K", 200}, {"N/m", 0.05}, {"m/s", 0.4}, {"m/s²", 2}, {"°/s", 10}};
    for (int i = 0; i < COUNT_OF(units); i++)
        if (strcmp(parameter->unit, units[i].unit) == 0) return units[i].usual;
    if (strcmp(parameter->unit, "m") == 0) return scene_longest_side(scene) / 40;
    return parameter->type == TYPE_INTEGER ? parameter->high / 1000 : 1;
}

static SliderScale even_scale(const Parameter *parameter, double low, double high, double value)
{
    const double room = (high - low) / 2;
    return (SliderScale){fmax(parameter->low, value <= low ? value - room : low),
                         fmin(parameter->high, value >= high ? value + room : high), 0,
                         parameter->type == TYPE_INTEGER};
}

static SliderScale scale_about(const Parameter *parameter, double lowest, double usual, double value)
{
    /* An integer that is not live counts cells or particles, whose cost grows quickly, so its slider is shorter. */
    const bool is_whole = parameter->type == TYPE_INTEGER;
    const double reach = is_whole && !parameter->live ? 4 : 16;
    usual = clamp(usual, fmax(lowest, is_whole ? 1 : 1e-30), parameter->high);
    double top = usual * reach, bottom = usual / reach;
    while (fabs(value) > 0.98 * top) top *= reach / 2;
    while (value > 0 && value < 1.02 * bottom) bottom /= reach / 2;
    return (SliderScale){fmax(lowest, lowest > 0 ? bottom : -top), fmin(parameter->high, top), 2 * bottom, is_whole};
}

SliderScale slider_scale_for(const Parameter *parameter, const Scene *scene, int component, double usual, double value)
{
    const bool is_length = strcmp(parameter->unit, "m") == 0;
    const bool is_size =
        (parameter->type == TYPE_SPHERE || parameter->type == TYPE_CYLINDER) && component >= scene->dimensions;
    if (is_length && parameter->type >= TYPE_VECTOR && parameter->type <= TYPE_CYLINDER && !is_size) {
        const double side = scene->domain.size.at[component % scene->dimensions];
        /* A screen may lengthen the domain, on either side of a place that is given by a share. */
        const DomainSettings shown = domain_on_screen(scene, scene->screen_aspect);
        const double more = fmax(shown.size.at[component % scene->dimensions] - side, 0);
        return even_scale(parameter, -0.1 * side - more, 1.1 * side + more, value);
    }
    if (strcmp(parameter->unit, "°") == 0) return even_scale(parameter, -180, 180, value);
    const double span = parameter->high - parameter->low;
    const bool is_narrow = parameter->type == TYPE_INTEGER ? span <= 100 : span <= 4 && parameter->low <= 0;
    if (is_narrow) return even_scale(parameter, parameter->low, parameter->high, value);
    if (!(fabs(usual) > 0)) usual = usual_of_unit(parameter, scene);
    return scale_about(parameter, is_size ? 1e-9 : parameter->low, fabs(usual), value);
}

static double warp(SliderScale scale, double value)
{
    return scale.knee > 0 ? asinh(value / scale.knee) : value;
}

double slider_position(SliderScale scale, double value)
{
    return clamp((warp(scale, value) - warp(scale, scale.low)) / (warp(scale, scale.high) - warp(scale, scale.low)), 0,
                 1);
}

double slider_value(SliderScale scale, double share)
{
    if (share <= 0 || share >= 1)
        return clamp(round_to_digits(share <= 0 ? scale.low : scale.high, 12), scale.low, scale.high);
    if (scale.low < 0 && fabs(share - slider_position(scale, 0)) < 0.008) return 0;
    const double along = warp(scale, scale.low) + share * (warp(scale, scale.high) - warp(scale, scale.low));
    const double step = pow(10, floor(log10((scale.high - scale.low) / 100)));
    const double value =
        scale.knee > 0 ? round_to_digits(scale.knee * sinh(along), 3) : round_to_digits(step * round(along / step), 9);
    return clamp(scale.is_whole ? round(value) : value, scale.low, scale.high);
}
