/* What may be chosen anew while a show runs: its quality and its device. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/show.h"
#include "core/scene/sections.h"

static const int rungs[] = {
    [QUALITY_AUTO] = RUNG_MEDIUM, [QUALITY_LOW] = RUNG_LOW, [QUALITY_MEDIUM] = RUNG_MEDIUM, [QUALITY_HIGH] = RUNG_HIGH};

static bool sets_grid(const Options *options, const Scene *scene)
{
    for (int i = 0; i < options->setting_count; i++) {
        char name[ADDRESS_SIZE];
        Address address;
        Error unknown;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(options->settings[i], "= "), options->settings[i]);
        if (!scene_find(scene, name, &address, &unknown)) continue;
        const size_t offset = address.member_offset + address.parameter->offset;
        if (offset == offsetof(Scene, domain.cells) || offset == offsetof(Scene, smoke.dye_cells)) return true;
    }
    return false;
}

Quality show_quality_for(const Show *show, const Scene *scene, Quality proposed)
{
    if (show->quality_wish != QUALITY_AUTO) proposed = quality_at(rungs[show->quality_wish]);
    if (sets_grid(show->options, scene)) proposed.cells = proposed.dye_cells = 1;
    return proposed;
}

static bool take_rung(Show *show, int rung, Error *error)
{
    const Quality quality = show_quality_for(show, show->world->written, quality_at(rung));
    return quality_same(quality, show->world->quality) ||
           show_apply(show, (Event){.kind = EVENT_QUALITY, .quality = quality}, error);
}

bool show_choose_quality(Show *show, QualityWish wish, Error *error)
{
    const QualityWish before = show->quality_wish;
    const int rung = wish == QUALITY_AUTO ? show->governor.rung : rungs[wish];
    show->quality_wish = wish;
    const bool taken = take_rung(show, rung, error);
    if (taken) show->governor = governor_begin(rung);
    if (!taken) show->quality_wish = before;
    return taken;
}

bool show_adapt(Show *show, double load, double seconds, Error *error)
{
    if (show->quality_wish != QUALITY_AUTO || show->replay || show->fade.world) return true;
    const int before = show->governor.rung, rung = governor_hear(&show->governor, load, seconds);
    if (rung == before || take_rung(show, rung, error)) return true;
    if (error->status != STATUS_BAD_INPUT) return false;
    governor_refused(&show->governor);
    return true;
}

bool show_choose_device(Show *show, int device, Error *error)
{
    Compute *before = show->compute, *chosen = compute_open(device, 0, error);
    Scene *scene = chosen ? scene_clone(show->world->written, error) : NULL;
    show->compute = chosen;
    const bool good = scene && show_change_scene(show, scene, 0, error);
    const bool moved = show->world->compute == chosen; /* even so, saving the change may have failed */
    show->compute = moved ? chosen : before;
    compute_close(moved ? before : chosen);
    free(scene);
    if (!moved) return good;
    /* The finder moves too, and learns the room anew. */
    show->device = device;
    finder_thread_close(show->finder);
    show->finder = NULL;
    Error later;
    return show_fit_camera(show, show->world->scene, good ? error : &later) && good;
}
