/* A snapshot holds the values of a scene's live parameters by name, so it can be recalled in another scene too. */
#pragma once

#include "app/runtime/cue.h"
#include "core/scene/sections.h"

typedef struct {
    char name[ADDRESS_SIZE]; /* as after --set */
    char *value;             /* as in a scene file */
} SnapshotValue;

/* All zeros is empty. */
typedef struct {
    SnapshotValue *at;
    int count, capacity;
} Snapshot;

typedef enum {
    SNAPSHOT_ALL,  /* but for what lines the camera up with the room */
    SNAPSHOT_LOOK, /* only colours, light and materials */
} SnapshotScope;

/* Replaces the snapshot. A failure leaves it as it was. */
bool snapshot_take(Snapshot *snapshot, const Scene *scene, SnapshotScope scope, Error *error);
bool snapshot_add(Snapshot *snapshot, const char *name, const char *value, Error *error);
void snapshot_free(Snapshot *snapshot);

/* NULL if the snapshot lacks this parameter. */
const char *snapshot_value(const Snapshot *snapshot, const char *name);

/* Finds a parameter of the scene that a snapshot may set. */
bool snapshot_find(const Scene *scene, const char *name, Address *address);

/* Reads and writes the file of --snapshots; docs/artists/performing.md gives its form. One that is missing holds none.
 * Free the snapshots whether reading fails or not. */
bool snapshots_read(Snapshot snapshots[MAX_SNAPSHOTS], const char *path, Error *error);
bool snapshots_write(const Snapshot snapshots[MAX_SNAPSHOTS], const char *path, Error *error);
