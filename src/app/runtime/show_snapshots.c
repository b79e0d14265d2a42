#include "app/runtime/show_snapshots.h"

#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "app/runtime/show_events.h"
#include "core/scene/blend.h"
#include "io/system/log.h"

/* The caller frees the text. */
static char *print_value(const Scene *scene, Address address, Error *error)
{
    Text text = {0};
    value_print(&text, address.parameter, address_value(scene, address));
    return text_finish(&text, error);
}

/* Words, and values such as "none", change halfway. The caller frees the text. */
static char *print_between(Scene *scratch, Address address, const char *from, const char *to, double share,
                           Error *error)
{
    Error unfit;
    if (share > 0 && share < 1 && strcmp(from, to) != 0 && type_blends(address.parameter->type) &&
        blend_fits(address.parameter, from, scratch->dimensions, &unfit) &&
        blend_fits(address.parameter, to, scratch->dimensions, &unfit)) {
        blend_set(scratch, address, from, to, share);
        return print_value(scratch, address, error);
    }
    char *nearer = strdup(share < 0.5 ? from : to);
    if (!nearer) OUT_OF_MEMORY(error);
    return nearer;
}

static bool assign(Show *show, const char *name, const char *value, Error *error)
{
    Text text = {0};
    text_print(&text, "%s=%s", name, value);
    char *assignment = text_finish(&text, error);
    const bool is_set = assignment && show_apply(show, (Event){.kind = EVENT_SET, .assignment = assignment}, error);
    free(assignment);
    if (!is_set && error->status == STATUS_BAD_INPUT) log_note("a snapshot's value is left out: %s", error->message);
    return is_set || error->status == STATUS_BAD_INPUT;
}

/* `scratch` is a clone of the scene. */
static bool set_between(Show *show, Scene *scratch, const char *name, const char *from, const char *to, double share,
                        Error *error)
{
    const Scene *scene = world_written_scene(show->world);
    Address address;
    if (!snapshot_find(scene, name, &address)) return true;
    char *present = print_value(scene, address, error);
    char *wanted = present ? print_between(scratch, address, from, to, share, error) : NULL;
    const bool good = wanted && (strcmp(present, wanted) == 0 || assign(show, name, wanted, error));
    free(present);
    free(wanted);
    return good;
}

bool show_store_snapshot(Show *show, int number, Error *error)
{
    Snapshot *snapshots = show->performance.snapshots;
    return snapshot_take(&snapshots[number - 1], world_written_scene(show->world), SNAPSHOT_ALL, error) &&
           (!show->options->snapshots || snapshots_write(snapshots, show->options->snapshots, error));
}

static const Snapshot *find_snapshot(const Show *show, int number, Error *error)
{
    if (number <= MAX_SNAPSHOTS && show->performance.snapshots[number - 1].count)
        return &show->performance.snapshots[number - 1];
    REFUSE(error, "snapshot %d is empty; store it first", number);
    return NULL;
}

static bool begin_morph(Show *show, const Snapshot *target, double seconds, Error *error)
{
    const Scene *scene = world_written_scene(show->world);
    Morph *morph = &show->performance.morph;
    morph_free(morph);
    *morph = (Morph){.seconds = seconds, .scenes = show->scenes};
    bool good = true;
    for (const SnapshotValue *to = target->at; good && to < target->at + target->count; to++) {
        Address address;
        if (!snapshot_find(scene, to->name, &address)) continue;
        char *present = print_value(scene, address, error);
        good = present && (strcmp(present, to->value) == 0 || (snapshot_add(&morph->from, to->name, present, error) &&
                                                               snapshot_add(&morph->last, to->name, present, error) &&
                                                               snapshot_add(&morph->to, to->name, to->value, error)));
        free(present);
    }
    return good && show_advance_morph(show, 0, error);
}

bool show_recall_snapshot(Show *show, int number, double seconds, Error *error)
{
    const Snapshot *snapshot = find_snapshot(show, number, error);
    return snapshot && begin_morph(show, snapshot, seconds, error);
}

bool show_take_look(Show *show, const Scene *scene, double seconds, Error *error)
{
    Snapshot look = {0};
    const bool good = snapshot_take(&look, scene, SNAPSHOT_LOOK, error) && begin_morph(show, &look, seconds, error);
    snapshot_free(&look);
    return good;
}

bool show_blend_snapshots(Show *show, int first, int second, double share, Error *error)
{
    const Snapshot *from = find_snapshot(show, first, error), *to = from ? find_snapshot(show, second, error) : NULL;
    Scene *scratch = to ? scene_clone(world_written_scene(show->world), error) : NULL;
    if (!scratch) return false;
    morph_free(&show->performance.morph);
    bool good = true;
    for (const SnapshotValue *end = to->at; good && end < to->at + to->count; end++) {
        const char *start = snapshot_value(from, end->name);
        good = !start || set_between(show, scratch, end->name, start, end->value, share, error);
    }
    free(scratch);
    return good;
}

static bool advance_value(Show *show, Scene *scratch, int index, double share, Error *error)
{
    const Scene *scene = world_written_scene(show->world);
    Morph *morph = &show->performance.morph;
    const SnapshotValue *to = &morph->to.at[index];
    char **last = &morph->last.at[index].value;
    Address address;
    if (!*last || !snapshot_find(scene, to->name, &address)) return true;
    char *present = print_value(scene, address, error);
    if (!present) return false;
    const bool is_untouched = strcmp(present, *last) == 0;
    free(present);
    free(*last);
    *last = NULL;
    return !is_untouched ||
           (set_between(show, scratch, to->name, morph->from.at[index].value, to->value, share, error) &&
            (*last = print_value(scene, address, error)));
}

bool show_advance_morph(Show *show, double seconds, Error *error)
{
    Morph *morph = &show->performance.morph;
    if (morph->scenes != show->scenes) morph_free(morph);
    if (!morph->to.count) return true;
    const double progress = morph->progress =
        morph->seconds > 0 ? fmin(morph->progress + seconds / morph->seconds, 1) : 1;
    Scene *scratch = scene_clone(world_written_scene(show->world), error);
    bool good = scratch != NULL;
    for (int i = 0; good && i < morph->to.count; i++)
        good = advance_value(show, scratch, i, progress * progress * (3 - 2 * progress), error);
    free(scratch);
    if (!good || progress == 1) morph_free(morph);
    return good;
}
