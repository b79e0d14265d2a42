#include "app/runtime/snapshot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "app/runtime/line_file.h"
#include "core/base/file.h"
#include "core/base/numbers.h"

enum { MAX_SNAPSHOT_VALUES = 1 << 16 };

static bool may_hold(Address address)
{
    static const char *const set_up[] = {"use",   "flip",     "pixels",  "frame",  "rotate", "crop",
                                         "zoom",  "pan",      "corners", "finder", "depth",  "depth_unit",
                                         "hands", "contrast", "fine",    "memory"};
    for (int i = 0; address.section->parameters == camera_keys && i < COUNT_OF(set_up); i++)
        if (strcmp(address.parameter->name, set_up[i]) == 0) return false;
    return address_may_blend(address) && !type_may_name_file(address.parameter->type);
}

static bool is_look(Address address)
{
    const size_t section = address.section->offset;
    if (section == offsetof(Scene, view)) return address.parameter->offset != offsetof(ViewSettings, fit);
    return section == offsetof(Scene, look) || address.parameter->type == TYPE_GRADIENT;
}

bool snapshot_find(const Scene *scene, const char *name, Address *address)
{
    Error absent;
    return scene_find(scene, name, address, &absent) && may_hold(*address);
}

bool snapshot_add(Snapshot *snapshot, const char *name, const char *value, Error *error)
{
    if (snapshot->count == MAX_SNAPSHOT_VALUES)
        return REFUSE(error, "a snapshot holds at most %d values", MAX_SNAPSHOT_VALUES);
    if (snapshot->count == snapshot->capacity) {
        const int capacity = 2 * snapshot->capacity + 64;
        SnapshotValue *grown = realloc(snapshot->at, (size_t)capacity * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        snapshot->at = grown;
        snapshot->capacity = capacity;
    }
    SnapshotValue *added = &snapshot->at[snapshot->count];
    snprintf(added->name, sizeof added->name, "%s", name);
    if (!(added->value = strdup(value))) return OUT_OF_MEMORY(error);
    snapshot->count++;
    return true;
}

bool snapshot_take(Snapshot *snapshot, const Scene *scene, SnapshotScope scope, Error *error)
{
    Snapshot taken = {0};
    bool good = true;
    for (Address address = {0}; good && address_next(scene, &address);) {
        if (!may_hold(address) || (scope == SNAPSHOT_LOOK && !is_look(address))) continue;
        char name[ADDRESS_SIZE];
        address_name(scene, address, name);
        Text text = {0};
        value_print(&text, address.parameter, address_value(scene, address));
        char *value = text_finish(&text, error);
        good = value && snapshot_add(&taken, name, value, error);
        free(value);
    }
    snapshot_free(good ? snapshot : &taken);
    if (good) *snapshot = taken;
    return good;
}

void snapshot_free(Snapshot *snapshot)
{
    for (int i = 0; i < snapshot->count; i++) free(snapshot->at[i].value);
    free(snapshot->at);
    *snapshot = (Snapshot){0};
}

const char *snapshot_value(const Snapshot *snapshot, const char *name)
{
    for (int i = snapshot->count - 1; i >= 0; i--)
        if (strcasecmp(snapshot->at[i].name, name) == 0) return snapshot->at[i].value;
    return NULL;
}

typedef struct {
    Snapshot *all, *current;
} SnapshotReader;

static bool read_heading(SnapshotReader *reader, const char *line, Error *error)
{
    line += 1 + strspn(line + 1, " \t");
    char *end = NULL;
    const long number = strncasecmp(line, "snapshot", 8) == 0 ? strtol(line + 8, &end, 10) : 0;
    if (number < 1 || number > MAX_SNAPSHOTS || end[strspn(end, " \t")] != ']')
        return REFUSE(error, "expected a heading from [snapshot 1] to [snapshot %d]", MAX_SNAPSHOTS);
    reader->current = &reader->all[number - 1];
    return true;
}

static bool read_line(void *context, char *line, Error *error)
{
    SnapshotReader *reader = context;
    if (*line == '[') return read_heading(reader, line, error);
    const char *value = line_split(line);
    if (!reader->current) return REFUSE(error, "this is no file of snapshots, which starts as with [snapshot 1]");
    if (!value || !strchr(line, '.') || strlen(line) >= ADDRESS_SIZE)
        return REFUSE(error, "expected a line such as view.bloom = 0.5");
    return snapshot_add(reader->current, line, value, error);
}

bool snapshots_read(Snapshot snapshots[MAX_SNAPSHOTS], const char *path, Error *error)
{
    return !file_exists(path) || line_file_read(path, read_line, &(SnapshotReader){snapshots, NULL}, error);
}

bool snapshots_write(const Snapshot snapshots[MAX_SNAPSHOTS], const char *path, Error *error)
{
    Text text = {0};
    for (int slot = 0; slot < MAX_SNAPSHOTS; slot++) {
        const Snapshot *snapshot = &snapshots[slot];
        if (snapshot->count) text_print(&text, "%s[snapshot %d]\n", text.length ? "\n" : "", slot + 1);
        for (int i = 0; i < snapshot->count; i++)
            text_print(&text, "%s = %s\n", snapshot->at[i].name, snapshot->at[i].value);
    }
    char *printed = text_finish(&text, error);
    const bool good = printed && file_write(path, printed, strlen(printed), NULL, 0, error);
    free(printed);
    return good;
}
