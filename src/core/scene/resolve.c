#include "core/scene/resolve.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/base/vector.h"
#include "core/scene/camera_keys.h"
#include "core/scene/control_keys.h"
#include "core/scene/drives.h"
#include "core/scene/keyframes.h"
#include "core/scene/knobs.h"
#include "core/scene/orbit.h"
#include "core/scene/places.h"
#include "core/scene/sea_keys.h"
#include "core/scene/shape.h"

static const double frame_seconds = 1.0 / 60;

double scene_longest_side(const Scene *scene)
{
    const double *size = scene->domain.size.at;
    return fmax(fmax(size[0], size[1]), size[2]);
}

double scene_cell_size(const Scene *scene)
{
    return scene_longest_side(scene) / scene->domain.cells;
}

void scene_cells(const Scene *scene, int cells, int counts[3])
{
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = max_int(1, (int)lround(scene->domain.size.at[axis] / scene_longest_side(scene) * cells));
}

void scene_sides(const Scene *scene, double sides[3])
{
    int counts[3];
    scene_cells(scene, scene->domain.cells, counts);
    for (int axis = 0; axis < 3; axis++) sides[axis] = counts[axis] * scene_cell_size(scene);
}

/* The greatest speed and the range of temperatures that the scene's walls and parts bring. An absent temperature is
 * NaN, which fmin and fmax ignore. */
typedef struct {
    double speed, coldest, hottest;
} Extremes;

static void include(Extremes *extremes, double speed, double temperature)
{
    *extremes = (Extremes){fmax(extremes->speed, speed), fmin(extremes->coldest, temperature),
                           fmax(extremes->hottest, temperature)};
}

double scene_most_fuel(const Scene *scene)
{
    double most = scene->stir.fuel;
    for (int i = 0; i < scene->fills.count; i++) most = fmax(most, scene->fills.at[i].fuel);
    for (int i = 0; i < scene->emitters.count; i++) most = fmax(most, scene->emitters.at[i].fuel);
    return most;
}

static double rim_speed(const Scene *scene, const Part *obstacle)
{
    const Shape shape = shape_of_part(scene, obstacle);
    const float *sides = shape.half_sides;
    return fabs(obstacle->spin) * M_PI / 180 *
           (shape.radius + hypotf(sides[(obstacle->axis + 1) % 3], sides[(obstacle->axis + 2) % 3]));
}

static Extremes find_extremes(const Scene *scene)
{
    const SmokeSettings *smoke = &scene->smoke;
    Extremes extremes = {0, smoke->ambient, smoke->ambient};
    for (const Wall *wall = scene->walls; wall < scene->walls + scene->wall_count; wall++)
        include(&extremes, vector_length(wall->velocity.at) * (wall->profile == PROFILE_PARABOLIC ? 1.5 : 1),
                wall->temperature);
    const Parts *const lists[] = {&scene->fills, &scene->emitters, &scene->pumps, &scene->obstacles};
    for (int list = 0; list < COUNT_OF(lists); list++)
        for (const Part *part = lists[list]->at; part < lists[list]->at + lists[list]->count; part++)
            include(&extremes, vector_length(part->velocity.at), part->temperature);
    include(&extremes, 0, smoke->ambient + scene->stir.heat);
    for (int i = 0; i < scene->obstacles.count; i++) include(&extremes, rim_speed(scene, &scene->obstacles.at[i]), NAN);
    include(&extremes, 0, smoke->ambient + scene->fire.heat * scene_most_fuel(scene));

    if (scene_has_liquid(scene)) {
        include(&extremes, sqrt(vector_length(scene->domain.gravity.at) * scene->domain.size.at[1]), NAN);
        return extremes;
    }
    /* Plumes mix as they rise, and reach about half the speed of a free fall through the domain. */
    const double lift =
        vector_length(scene->domain.gravity.at) * fabs(smoke->expansion) * (extremes.hottest - extremes.coldest);
    include(&extremes, 0.5 * sqrt(lift * scene_longest_side(scene)), NAN);
    return extremes;
}

double scene_usual_speed(const Scene *scene)
{
    return find_extremes(scene).speed;
}

static bool check_wall_suits_solver(const Scene *scene, const Wall *wall, const Entries *entries, Error *error)
{
    const bool is_water = scene->solver == SOLVER_WATER, inherited = wall->type == scene->domain.walls;
    if (!is_water && (wall->type == WALL_PART_SLIP || wall->type == WALL_NONE))
        return REFUSE(error, scene_has_liquid(scene) ? "walls of this type are for [water], and not for [levelset]"
                                                     : "walls of this type are for water; add a [water] section") ||
               entries_blame_key(entries, inherited ? "domain" : "wall", inherited ? "" : wall->name,
                                 inherited ? "walls" : "type", error);
    return !scene_has_liquid(scene) || wall->velocity.at[(wall - scene->walls) / 2] == 0 ||
           REFUSE(error, "a wall can only slide along water; an [emitter] brings water in") ||
           entries_blame_key(entries, "wall", wall->name, "velocity", error);
}

static bool resolve_walls(Scene *scene, const Entries *entries, Error *error)
{
    double sides[3], inflow = 0, all_flow = 0;
    scene_sides(scene, sides);
    const Wall *blowing = NULL;
    bool open = false;
    for (int i = 0; i < scene->wall_count; i++) {
        if (scene->walls[i].type < 0) scene->walls[i].type = scene->domain.walls;
        if (isnan(scene->walls[i].slip)) scene->walls[i].slip = scene->domain.slip;
        if (!check_wall_suits_solver(scene, &scene->walls[i], entries, error)) return false;
    }

    for (int i = 0; i < scene->wall_count; i++) {
        const Wall *wall = &scene->walls[i], *facing = &scene->walls[i ^ 1];
        const bool periodic = wall->type == WALL_PERIODIC;
        if (periodic && facing->type != WALL_PERIODIC)
            return REFUSE(error, "the %s wall is periodic, so the %s wall must be too", wall->name, facing->name) ||
                   entries_blame_key(entries, "wall", scene->domain.walls == WALL_PERIODIC ? facing->name : wall->name,
                                     "type", error);
        if (periodic && (vector_length(wall->velocity.at) > 0 || !isnan(wall->temperature)))
            return REFUSE(error, "a periodic wall has no velocity or temperature of its own") ||
                   entries_blame_key(entries, "wall", wall->name, isnan(wall->temperature) ? "velocity" : "temperature",
                                     error);
        const double flow = (i % 2 ? -1 : 1) * wall->velocity.at[i / 2] / sides[i / 2];
        inflow += flow;
        all_flow += fabs(flow);
        if (flow != 0) blowing = wall;
        open = open || (wall->type == WALL_OPEN && flow == 0);
    }
    if (open || !blowing || fabs(inflow) <= 1e-6 * all_flow) return true;
    return REFUSE(error, "the walls %s; make another wall open",
                  inflow > 0 ? "blow in more fluid than can leave" : "draw out more fluid than can come in") ||
           entries_blame_key(entries, "wall", blowing->name, "velocity", error);
}

static bool check_emitter(const Scene *scene, const Part *part, Error *error)
{
    if (!isnan(part->rate) && scene_has_liquid(scene))
        return REFUSE(error,
                      "only an emitter of smoke has a `rate`; a liquid's flow is set by its `velocity` and its size");
    if (part->heals && (scene_has_liquid(scene) || scene->dimensions == 3))
        return REFUSE(error, "only an emitter of 2D smoke heals; remove `heals`");
    return part->heals || isnan(part->calm) || REFUSE(error, "`calm` is for an emitter with `heals = on`");
}

static bool check_shape(const Scene *scene, const Part *part, const char *section, Error *error)
{
    const int count = part_shape_count(part);
    if (count != 1)
        return REFUSE(error,
                      "[%s%s%s] needs one shape (a box, sphere, cylinder, image, text, mesh or outline), and has %s",
                      section, part->name[0] ? " " : "", part->name,
                      count == 0   ? "none"
                      : count == 2 ? "two"
                                   : "more");
    if (part->hollow > 0 && part_has_sdf(part))
        return REFUSE(error, "only a box, a sphere or a cylinder can be hollow");
    if (part->fuel > 0 && scene_has_liquid(scene)) return REFUSE(error, "only smoke has fuel");
    if (part->animation[0] && !part->mesh[0]) return REFUSE(error, "only a mesh has an animation");
    if (strcmp(section, "emitter") == 0) return check_emitter(scene, part, error);
    if (strcmp(section, "obstacle") != 0) return true;
    if (part->clear && !part->mesh[0]) return REFUSE(error, "only a mesh can be drawn clear");
    if (part_floats(part) && scene->solver != SOLVER_WATER)
        return REFUSE(error, "an obstacle with a density is a floating body, and those are for [water]");
    if (part_floats(part) && part->outline) return REFUSE(error, "an outline cannot float");
    if (part->velocity.count && !part_floats(part))
        return REFUSE(error, "only a body, which has a density, starts with a velocity; others move by [keyframes]");
    return scene->dimensions == 3 || part->axis == 2 || REFUSE(error, "in 2D an obstacle can turn about z only");
}

static bool resolve_parts(const Scene *scene, Parts *parts, const char *section, const Entries *entries, Error *error)
{
    for (Part *part = parts->at; part < parts->at + parts->count; part++) {
        if (!check_shape(scene, part, section, error))
            return entries_blame_key(entries, section, part->name, "sphere", error);
        if (part->own_colours < 0)
            part->own_colours = (part->image[0] || part->outline) && !part->dye.count && !part->velocity.count &&
                                isnan(part->temperature) && isnan(part->fuel);
    }
    return true;
}

static void resolve_smoke(Scene *scene, Extremes extremes)
{
    SmokeSettings *smoke = &scene->smoke;
    smoke->dye_cells = max_int(smoke->dye_cells, scene->domain.cells);
    if (isnan(smoke->drop_radius)) smoke->drop_radius = scene_longest_side(scene) / 16;
    if (smoke->dye_advection < 0 || scene->solver == SOLVER_LEVELSET) smoke->dye_advection = smoke->advection;
    if (!isnan(smoke->time_step)) return;
    /* The CFL condition: at the characteristic speed, the fluid crosses at most one cell in a step. */
    const double steps_in_frame = ceil(extremes.speed * frame_seconds / scene_cell_size(scene) - 1e-9);
    smoke->time_step = 1 / (60 * clamp(steps_in_frame, 1, 1e4));
}

static void resolve_water(Scene *scene)
{
    WaterSettings *water = &scene->water;
    if (isnan(water->fall_limit)) water->fall_limit = scene_longest_side(scene);
    if (isnan(water->drop_radius)) water->drop_radius = scene_longest_side(scene) / 16;
    bool dyed = false;
    for (int i = 0; i < scene->fills.count; i++)
        dyed = dyed || scene->fills.at[i].dye.count || scene->fills.at[i].own_colours;
    for (int i = 0; i < scene->emitters.count; i++)
        dyed = dyed || scene->emitters.at[i].dye.count || scene->emitters.at[i].own_colours;
    if (water->colour < 0) water->colour = dyed;
    if (scene->orbit.target.count) return;
    scene->orbit.target.count = scene->dimensions;
    for (int axis = 0; axis < scene->dimensions; axis++)
        scene->orbit.target.at[axis] = scene->domain.size.at[axis] * (axis == 1 ? 0.375 : 0.5);
}

static Numbers default_range(const Scene *scene, Subject show, Extremes extremes)
{
    const double speed = extremes.speed > 0
                             ? extremes.speed
                             : 0.5 * scene_longest_side(scene); /* failing that, the speed of a typical stroke */
    const double pressure = 0.25 * scene->smoke.density * speed * speed,
                 vorticity = 30 * speed / scene_longest_side(scene);
    const double density = scene->solver == SOLVER_WATER ? scene->water.density : scene->smoke.density;
    if (scene_has_liquid(scene) && show == SHOW_PRESSURE) return (Numbers){2, .at = {0, 0.5 * density * speed * speed}};
    switch (show) {
    case SHOW_VELOCITY: return (Numbers){2, .at = {0, speed}};
    case SHOW_PRESSURE: return (Numbers){2, .at = {-pressure, pressure}};
    case SHOW_LEVELS: return (Numbers){2, .at = {-0.5, 3}};
    case SHOW_VORTICITY: return (Numbers){2, .at = {-vorticity, vorticity}};
    case SHOW_TEMPERATURE:
        return (Numbers){2, .at = {extremes.coldest, extremes.hottest + (extremes.hottest - extremes.coldest < 0.01)}};
    default: return (Numbers){2, .at = {0, 1}};
    }
}

static bool resolve_layer(Scene *scene, Layer *layer, Extremes extremes, Error *error)
{
    static const char *const names[] = {EACH_SUBJECT(SUBJECT_WORD)};
    static const char *const gradients[] = {EACH_SUBJECT(SUBJECT_GRADIENT)};
    Spelling spelling = {.typed = layer->name};
    /* Subjects from SHOW_LEVELS on are never inferred from the name, since a released scene may use it for a dye
     * layer. */
    for (int show = 0; show < SHOW_LEVELS && layer->show < 0; show++) {
        spelling_offer(&spelling, names[show]);
        if (same_word(layer->name, names[show])) layer->show = show;
    }
    if (layer->show < 0 && !layer->picture[0] && strlen(layer->name) > 4 && spelling.distance <= 2)
        return REFUSE(error, "say what [layer %s] is to show; did you mean \"%s\"?", layer->name, spelling.nearest);
    if (layer->show < 0) layer->show = layer->picture[0] ? SHOW_PICTURE : SHOW_DYE;
    if ((layer->show == SHOW_PICTURE) != (layer->picture[0] != '\0'))
        return REFUSE(error, "\"show = picture\" and \"picture = FILE\" need each other");

    const bool is_liquid = scene_has_liquid(scene);
    if (layer->show == SHOW_LEVELS && scene->solver != SOLVER_WATER)
        return REFUSE(error, "only [water] has levels to show");
    if (is_liquid && layer->show == SHOW_TEMPERATURE)
        return REFUSE(error, "water has no %s to show", names[layer->show]);
    const bool is_flat_gas = !is_liquid && scene->dimensions == 2;
    if (layer->show == SHOW_FLAME && !(is_flat_gas && scene->fire.detail))
        return REFUSE(error, "only 2D smoke with `fire.detail = on` has a flame to show; in 3D, show its temperature");
    if (layer->show == SHOW_DYE && layer->blend == BLEND_PIGMENT && !is_flat_gas)
        return REFUSE(error, "only the dye of 2D smoke can be pigment; for a liquid, try `look.material = paint`");
    if (is_liquid && layer->show == SHOW_PRESSURE && !layer->gradient.count &&
        !gradient_parse("viridis", &layer->gradient, error))
        return false;
    const bool covers = layer->show == SHOW_CAMERA || layer->show == SHOW_PICTURE || layer->show == SHOW_PORTRAIT;
    if (layer->blend < 0) layer->blend = covers ? BLEND_COVER : BLEND_ADD;
    if (!layer->range.count) layer->range = default_range(scene, layer->show, extremes);
    if (layer->show == SHOW_TRACERS && scene->tracers.count < 0) scene->tracers.count = 5000;
    return layer->gradient.count || !gradients[layer->show] ||
           gradient_parse(gradients[layer->show], &layer->gradient, error);
}

bool scene_resolve(Scene *scene, const Entries *entries, Error *error)
{
    for (Track *track = scene->tracks; track < scene->tracks + scene->track_count; track++)
        if (!track->parameter[0] && strchr(track->name, '.')) memcpy(track->parameter, track->name, NAME_SIZE);
    if (!keyframes_check(scene, entries, error) || !drives_resolve(scene, entries, error) ||
        !knobs_resolve(scene, entries, error))
        return false;
    keyframes_apply(scene, 0);
    if (!scene_resolve_places(scene, entries, error) || !resolve_sea(scene, entries, error) ||
        !resolve_walls(scene, entries, error) || !resolve_parts(scene, &scene->fills, "fill", entries, error) ||
        !resolve_parts(scene, &scene->emitters, "emitter", entries, error) ||
        !resolve_parts(scene, &scene->sinks, "sink", entries, error) ||
        !resolve_parts(scene, &scene->pumps, "pump", entries, error) ||
        !resolve_parts(scene, &scene->obstacles, "obstacle", entries, error) ||
        !resolve_clouds(scene, entries, error) || !resolve_controls(scene, entries, error) ||
        !resolve_camera(scene, entries, error))
        return false;
    if (!look_check_environment(&scene->look, error))
        return entries_blame_key(entries, "look", "", "environment", error);
    const Extremes extremes = find_extremes(scene);
    resolve_smoke(scene, extremes);
    resolve_water(scene);
    if (scene->dimensions == 3 && isnan(scene->orbit.subject)) scene->orbit.subject = orbit_domain_share(scene);
    for (Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (!resolve_layer(scene, layer, extremes, error))
            return entries_blame_key(entries, "layer", layer->name, "show", error);
    scene->tracers.count = max_int(scene->tracers.count, 0);
    return true;
}
