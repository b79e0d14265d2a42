#include "app/runtime/remembered_quality.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/hash.h"

enum { LINE_SIZE = 64 };

typedef struct {
    uint64_t key;
    int rung;
} RememberedRung;

uint64_t scene_cost_key(const Scene *written)
{
    const DomainSettings *domain = &written->domain;
    const int counts[] = {written->dimensions,  (int)written->solver,     domain->cells,
                          written->sea_count,   written->smoke.dye_cells, written->smoke.pressure_cycles,
                          written->fills.count, written->emitters.count,  written->obstacles.count,
                          written->layer_count, written->control_count,   written->camera.use};
    uint64_t hash = hash_bytes(HASH_START, counts, sizeof counts);
    hash = hash_bytes(hash, domain->size.at, (uint64_t)written->dimensions * sizeof *domain->size.at);
    hash = hash_bytes(hash, written->request.preset, strlen(written->request.preset));
    for (int i = 0; i < written->cloud_count; i++)
        hash = hash_bytes(hash, &written->clouds[i].count, sizeof written->clouds[i].count);
    return hash;
}

static uint64_t key_of(const Scene *written, const Device *device, const char *renderer)
{
    uint64_t hash = hash_bytes(scene_cost_key(written), device->platform, strlen(device->platform) + 1);
    hash = hash_bytes(hash, device->name, strlen(device->name) + 1);
    /* Mesa adds its own version and the kernel's in brackets. An update is no new device. */
    const char *versions = strstr(renderer, " (");
    return hash_bytes(hash, renderer, versions ? (uint64_t)(versions - renderer) : strlen(renderer));
}

/* The XDG specification has a relative path ignored. */
static bool state_path(const char *name, char path[PATH_MAX])
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && *state == '/') return snprintf(path, PATH_MAX, "%s/undine%s", state, name) < PATH_MAX;
    return home && *home == '/' && snprintf(path, PATH_MAX, "%s/.local/state/undine%s", home, name) < PATH_MAX;
}

static int read_rungs(RememberedRung rungs[MAX_REMEMBERED_RUNGS])
{
    char path[PATH_MAX], line[LINE_SIZE];
    FILE *file = state_path("/quality", path) ? fopen(path, "re") : NULL;
    if (!file) return 0;
    int count = 0;
    for (int lines = 0; lines < MAX_REMEMBERED_RUNGS && fgets(line, sizeof line, file); lines++) {
        char *after_key, *end;
        const uint64_t key = strtoull(line, &after_key, 16);
        const long rung = strtol(after_key, &end, 10);
        if (end > after_key && *end == '\n' && rung >= 0 && rung < RUNGS)
            rungs[count++] = (RememberedRung){key, (int)rung};
    }
    fclose(file);
    return count;
}

int rung_recall(const Scene *written, const Device *device, const char *renderer)
{
    RememberedRung rungs[MAX_REMEMBERED_RUNGS];
    const int count = read_rungs(rungs);
    const uint64_t key = key_of(written, device, renderer);
    for (int i = 0; i < count; i++)
        if (rungs[i].key == key) return rungs[i].rung;
    return -1;
}

void rung_remember(const Scene *written, const Device *device, const char *renderer, int rung)
{
    char folder[PATH_MAX], path[PATH_MAX];
    WholeFile file;
    Error ignored;
    if (rung_recall(written, device, renderer) == rung || !state_path("", folder) || !state_path("/quality", path) ||
        !file_make_folder(folder, &ignored) || !whole_file_open(&file, path, &ignored))
        return;
    RememberedRung rungs[MAX_REMEMBERED_RUNGS];
    const int count = read_rungs(rungs);
    const uint64_t key = key_of(written, device, renderer);
    fprintf(file.stream, "%016" PRIx64 " %d\n", key, rung);
    for (int i = 0, kept = 1; i < count && kept < MAX_REMEMBERED_RUNGS; i++) {
        if (rungs[i].key == key) continue;
        fprintf(file.stream, "%016" PRIx64 " %d\n", rungs[i].key, rungs[i].rung);
        kept++;
    }
    whole_file_close(&file, true, &ignored);
}
