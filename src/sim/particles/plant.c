#include "sim/particles/plant.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/lsystem.h"

enum { AHEAD, LEFT, ABOVE };

static const double root_firmness = 6; /* a twig's is 1 */

typedef struct {
    double position[3], axes[3][3];
    int stem; /* the last that it drew, or -1 */
} Turtle;

/* A stem's position in the tree. Lengths are in steps. */
typedef struct {
    int parent;
    double length, from_root;
    double to_tip, length_beyond; /* beyond its end: the longest path to a tip, and the total length of all stems */
} StemNode;

typedef struct {
    const PlantSettings *settings;
    uint32_t rng_seed;
    Plant *plant;
    StemNode *nodes;
} Growth;

/* Uniform between -wildness and wildness. */
static double random_deviation(Growth *growth)
{
    return growth->settings->wildness * (2 * hash_unit(growth->rng_seed = hash_mix(growth->rng_seed + 1)) - 1);
}

static void turn(Turtle *turtle, int from, int toward, double degrees)
{
    const double cosine = cos(degrees * M_PI / 180), sine = sin(degrees * M_PI / 180);
    for (int axis = 0; axis < 3; axis++) {
        const double first = turtle->axes[from][axis], second = turtle->axes[toward][axis];
        turtle->axes[from][axis] = cosine * first + sine * second;
        turtle->axes[toward][axis] = cosine * second - sine * first;
    }
}

static void advance(Growth *growth, Turtle *turtle, bool draws)
{
    const Turtle before = *turtle;
    const double length = 1 + 0.8 * random_deviation(growth);
    turn(turtle, AHEAD, LEFT, 0.25 * growth->settings->angle * random_deviation(growth));
    vector_add(turtle->position, length, turtle->axes[AHEAD]);
    if (!draws) return;
    turtle->stem = growth->plant->count++;
    Stem *stem = &growth->plant->stems[turtle->stem];
    for (int axis = 0; axis < 3; axis++) {
        stem->from[axis] = (float)before.position[axis];
        stem->to[axis] = (float)turtle->position[axis];
    }
    const StemNode *parent = before.stem < 0 ? NULL : &growth->nodes[before.stem];
    growth->nodes[turtle->stem] =
        (StemNode){before.stem, length, parent ? parent->from_root + parent->length : 0, 0, 0};
}

/* Interprets the symbols. `turtle` is the bottom of a stack, with room for the deepest nesting of brackets. */
static void walk(Growth *growth, const char *symbols, Turtle *turtle)
{
    static const char turns[] = "+-^&\\/";
    static const int planes[3][2] = {{AHEAD, LEFT}, {AHEAD, ABOVE}, {LEFT, ABOVE}};
    *turtle = (Turtle){.axes = {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}, .stem = -1};
    for (; *symbols; symbols++) {
        const char *found = strchr(turns, *symbols);
        if (found) {
            const int kind = (int)(found - turns);
            const double degrees = (kind % 2 ? -1 : 1) * growth->settings->angle * (1 + random_deviation(growth));
            turn(turtle, planes[kind / 2][0], planes[kind / 2][1], degrees);
        }
        if (symbol_draws(*symbols) || *symbols == 'f') advance(growth, turtle, symbol_draws(*symbols));
        if (*symbols == '|') turn(turtle, AHEAD, LEFT, 180);
        if (*symbols == '[') turtle[1] = turtle[0];
        turtle += (*symbols == '[') - (*symbols == ']');
    }
}

/* The pipe model, or Leonardo's rule: a stem's cross-section is proportional to the length of all that it bears. */
static void thicken(const Growth *growth)
{
    Plant *plant = growth->plant;
    double heaviest = 0, shares = 0;
    for (StemNode *node = growth->nodes + plant->count; node-- > growth->nodes;) {
        heaviest = fmax(heaviest, node->length_beyond + node->length);
        if (node->parent < 0) continue;
        StemNode *parent = &growth->nodes[node->parent];
        parent->length_beyond += node->length_beyond + node->length;
        parent->to_tip = fmax(parent->to_tip, node->to_tip + node->length);
    }
    for (int i = 0; i < plant->count; i++) {
        const StemNode *node = &growth->nodes[i];
        Stem *stem = &plant->stems[i];
        const double thickness = sqrt((node->length_beyond + node->length) / heaviest);
        const double path_length = node->from_root + node->length + node->to_tip;
        stem->radius = (float)(growth->settings->trunk * thickness);
        stem->firmness = (float)(1 + (root_firmness - 1) * thickness);
        stem->along[0] = (float)(node->from_root / path_length);
        stem->along[1] = (float)((node->from_root + node->length) / path_length);
        stem->shares_before = (float)shares;
        shares += node->length * (thickness + 0.05); /* the finest twigs must still show */
    }
    for (int i = 0; i < plant->count; i++) plant->stems[i].shares_before /= (float)shares;
}

static void centre(Plant *plant, int dimensions)
{
    double middle[3] = {0}, longest = 1e-6;
    for (int axis = 0; axis < dimensions; axis++) {
        float low = INFINITY, high = -INFINITY;
        for (const Stem *stem = plant->stems; stem < plant->stems + plant->count; stem++) {
            low = fminf(low, fminf(stem->from[axis], stem->to[axis]));
            high = fmaxf(high, fmaxf(stem->from[axis], stem->to[axis]));
        }
        middle[axis] = (low + high) / 2;
        longest = fmax(longest, plant->half_sides[axis] = (high - low) / 2);
    }
    for (int axis = 0; axis < dimensions; axis++) {
        plant->half_sides[axis] /= longest;
        for (Stem *stem = plant->stems; stem < plant->stems + plant->count; stem++) {
            stem->from[axis] = (float)((stem->from[axis] - middle[axis]) / longest);
            stem->to[axis] = (float)((stem->to[axis] - middle[axis]) / longest);
        }
    }
}

bool plant_grow(const PlantSettings *settings, int dimensions, uint32_t rng_seed, Plant *plant, Error *error)
{
    *plant = (Plant){0};
    char *symbols = lsystem_grow(settings, error);
    if (!symbols) return false;
    int stems = 1, open = 0, deepest = 0;
    for (const char *at = symbols; *at; at++) {
        stems += symbol_draws(*at);
        deepest = max_int(deepest, open += (*at == '[') - (*at == ']'));
    }
    Growth growth = {settings, rng_seed, plant, calloc(stems, sizeof(StemNode))};
    Turtle *turtles = calloc(deepest + 1, sizeof *turtles);
    plant->stems = calloc(stems, sizeof(Stem));
    const bool good = growth.nodes && turtles && plant->stems;
    if (good) {
        walk(&growth, symbols, turtles);
        thicken(&growth);
        centre(plant, dimensions);
    }
    free(symbols);
    free(turtles);
    free(growth.nodes);
    return good || OUT_OF_MEMORY(error);
}
