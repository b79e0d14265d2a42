/* The keys of [particles], their validation, and the layers that show them. */
#include <math.h>
#include <string.h>

#include "core/base/spelling.h"
#include "core/scene/clouds.h"
#include "core/scene/lsystem.h"
#include "core/scene/part_keys.h"
#include "core/scene/resolve.h"
#include "core/scene/sections.h"

// clang-format off
const Parameter particle_keys[] = {
    {KEY("count", CloudSettings, count), TYPE_INTEGER, "100000", 1, MAX_PARTICLES, "", FIXED,
     "How many there are at medium quality.", NULL},
    {KEY("mass", CloudSettings, mass), TYPE_NUMBER, "0", 0, 1e3, "kg", LIVE,
     "A particle takes mass / drag seconds to follow the flow.", NULL},
    {KEY("drag", CloudSettings, drag), TYPE_NUMBER, "1", 1e-9, 1e3, "kg/s", LIVE,
     "The fluid's force on a particle, for each m/s between them.", NULL},
    {KEY("weight", CloudSettings, weight), TYPE_NUMBER, "0", -100, 100, "", LIVE,
     "The share of `domain.gravity` that acts on the mass. Below 0 they rise, as bubbles do.", NULL},
    {KEY("spring", CloudSettings, spring), TYPE_NUMBER, "auto", 0, 1e6, "N/m", LIVE,
     "Draws each particle home. Auto is 3 × drag with a shape, else 0. At 0 the shape is only where they start.", NULL},
    {KEY("grip", CloudSettings, grip), TYPE_NUMBER, "0", 0, FAST, "m/s", LIVE,
     "Above 0, a slower flow leaves those at home alone, and a faster one slackens their springs.", NULL},
    {KEY("lifetime", CloudSettings, lifetime), TYPE_NUMBER, "none", 0.01, 1e6, "s", LIVE,
     "After this long a particle starts again at home.", NULL},
    {KEY("fade", CloudSettings, fade), TYPE_NUMBER, "0.2", 0, 0.5, "", LIVE,
     "The share of its life in which it fades in, and again out.", NULL},
    {KEY("variety", CloudSettings, variety), TYPE_NUMBER, "0", 0, 0.95, "", LIVE,
     "The share by which mass, spring, grip, lifetime and size differ from one to the next, either way.", NULL},
    {KEY("size", CloudSettings, size), TYPE_NUMBER, "0.004", 0.0001, 0.1, "", LIVE,
     "A particle's width, as a share of the domain's height.", NULL},
    {KEY("streak", CloudSettings, streak), TYPE_NUMBER, "0", 0, 100, "s", LIVE,
     "Spreads its light over the distance that it moves in this time. 0 draws round sprites.", NULL},
    {KEY("strength", CloudSettings, strength), TYPE_NUMBER, "1", 0, 1000, "", LIVE,
     "The light at its centre; in a layer that covers, how thick its paint is.", NULL},
    {KEY("colour", CloudSettings, colour), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "From the gradient, the dye where it is, or the camera or picture at its home. Auto takes the picture of an "
     "image or outline. The gradient stands in for a missing picture. With visitors, only those whose home lies on a "
     "visitor are ever seen, and they keep their colour while they are away.",
     WORDS("gradient", "fluid", "camera", "picture", "visitors")},
    {KEY("gradient", CloudSettings, gradient), TYPE_GRADIENT, "jewels", 0, 0, "", LIVE, "Their colours.", NULL},
    {KEY("by", CloudSettings, by), TYPE_CHOICE, "home", 0, 0, "", LIVE,
     "What picks the colour. Home runs from left to right, or from root to tip, and heading from leftward to "
     "rightward. Distance is from home.", WORDS("home", "age", "speed", "distance", "heading", "chance")},
    {KEY("range", CloudSettings, range), TYPE_RANGE, "0 1", -FAR, FAR, "", LIVE,
     "The values at the gradient's ends: m/s for speed, m for distance, and shares for the rest.", NULL},
    {KEY("path", CloudSettings, path), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "What draws them. Auto takes the kernel on a software renderer. A layer follows the first cloud that says.",
     WORDS("kernel", "opengl")},
    SHAPE_KEYS(LIVE),
    {KEY("axiom", CloudSettings, plant.axiom), TYPE_TEXT, "", 0, AXIOM_SIZE, "", FIXED,
     "The start of an L-system, whose plant is the shape. It stands on the floor of `fit`.", NULL},
    {KEY("rules", CloudSettings, plant.rules), TYPE_TEXT, "", 0, RULES_SIZE, "", FIXED,
     "What each symbol becomes, as in `X = F[+X][-X]FX, F = FF`.", NULL},
    {KEY("depth", CloudSettings, plant.depth), TYPE_INTEGER, "5", 0, 64, "", FIXED, "How often the rules are applied.", NULL},
    {KEY("angle", CloudSettings, plant.angle), TYPE_NUMBER, "25", -360, 360, "°", LIVE, "The angle of each of the plant's turns.", NULL},
    {KEY("wildness", CloudSettings, plant.wildness), TYPE_NUMBER, "0", 0, 1, "", LIVE, "How much its turns and stems differ by chance.", NULL},
    {KEY("trunk", CloudSettings, plant.trunk), TYPE_NUMBER, "0.015", 0, 1, "", LIVE,
     "The plant's width at the root, as a share of its size. Branches are thinner.", NULL},
    {0},
};
// clang-format on

static bool resolve_cloud(const Scene *scene, CloudSettings *cloud, const char **key, Error *error)
{
    const Part *home = &cloud->home;
    const bool is_plant = cloud->plant.axiom[0] != '\0', has_picture = home->image[0] || home->outline;
    const int shapes = part_shape_count(home) + is_plant;
    *key = is_plant ? "axiom" : "sphere";
    if (shapes > 1)
        return REFUSE(error,
                      "particles have at most one home: a box, sphere, cylinder, image, text, mesh, outline or axiom");
    *key = "colour";
    if (cloud->colour == COLOUR_PICTURE && !has_picture)
        return REFUSE(error, "only an image or an outline has a picture to take colours from");
    if (cloud->colour == COLOUR_FLUID && scene_is_sea_alone(scene))
        return REFUSE(error, "a sea without [water] has no dye for particles to take; use `colour = gradient`");
    if (cloud->colour < 0) cloud->colour = has_picture ? COLOUR_PICTURE : COLOUR_GRADIENT;
    if (isnan(cloud->spring)) cloud->spring = shapes ? 3 * cloud->drag : 0;
    *key = "rules";
    if (!is_plant) return !cloud->plant.rules[0] || REFUSE(error, "rules need an axiom to start from, such as X");
    return lsystem_check(&cloud->plant, key, error);
}

static bool is_named_after(const Layer *layer, const CloudSettings *cloud)
{
    return layer->name[0] && strcmp(layer->name, cloud->home.name) == 0;
}

bool layer_shows_cloud(const Scene *scene, const Layer *layer, const CloudSettings *cloud)
{
    if (layer->show != SHOW_PARTICLES) return false;
    for (const CloudSettings *other = scene->clouds; other < scene->clouds + scene->cloud_count; other++)
        if (is_named_after(layer, other)) return other == cloud;
    for (const Layer *other = scene->layers; other < scene->layers + scene->layer_count; other++)
        if (other->show == SHOW_PARTICLES && is_named_after(other, cloud)) return false;
    return true;
}

static const Section *layer_section(void)
{
    const Section *section = sections;
    while (section->offset != offsetof(Scene, layers)) section++;
    return section;
}

/* Whether a layer's name selects particles. A name that is also a subject, such as "dye", keeps that meaning. */
static bool asks_for_particles(const Scene *scene, const Layer *layer)
{
    const Parameter *show = layer_section()->parameters;
    while (show->offset != offsetof(Layer, show)) show++;
    for (int subject = 0; show->choices[subject]; subject++)
        if (same_word(layer->name, show->choices[subject])) return subject == SHOW_PARTICLES;
    for (int i = 0; i < scene->cloud_count; i++)
        if (is_named_after(layer, &scene->clouds[i])) return true;
    return false;
}

/* Adds a layer named "particles" if no layer shows this cloud. */
static bool give_layer(Scene *scene, const CloudSettings *cloud, Error *error)
{
    bool name_is_free = true;
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++) {
        if (layer_shows_cloud(scene, layer, cloud)) return true;
        name_is_free &= strcmp(layer->name, "particles") != 0;
    }
    if (scene->layer_count == MAX_LAYERS || !name_is_free)
        return REFUSE(error, "no layer shows these particles; give one of at most %d \"show = particles\"", MAX_LAYERS);
    Layer *layer = scene_add_member(scene, layer_section(), "particles");
    layer->show = SHOW_PARTICLES;
    return true;
}

bool resolve_clouds(Scene *scene, const Entries *entries, Error *error)
{
    for (Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer->show < 0 && !layer->picture[0] && asks_for_particles(scene, layer)) layer->show = SHOW_PARTICLES;
    for (CloudSettings *cloud = scene->clouds; cloud < scene->clouds + scene->cloud_count; cloud++) {
        const char *key = "count";
        if (!give_layer(scene, cloud, error) || !resolve_cloud(scene, cloud, &key, error))
            return entries_blame_key(entries, "particles", cloud->home.name, key, error);
    }
    return true;
}
