/* A bake's checkpoints: writing them, and resuming from the newest. */
#include <stdlib.h>
#include <string.h>

#include "app/cli/bake.h"
#include "app/runtime/paths.h"
#include "core/base/clock.h"
#include "io/system/log.h"

enum { NOTE_SIZE = 1024 };

/* A bake with a camera, sound or saved input has no checkpoints, and resumes from its start. */
static bool bake_has_checkpoints(const Bake *bake)
{
    const Options *options = bake->show.options;
    return !bake->show.camera && !options->sound && !options->replay && !options->save_input;
}

/* Writes the flags as the first line of a checkpoint's note. A resumed bake must have the same, so that its frames
 * match the earlier ones. */
static int print_flags(const Bake *bake, char note[NOTE_SIZE])
{
    const Options *options = bake->show.options;
    char *to = note + sprintf(note, "--fps %.10g --quality %s --mesh %s --smooth %d --preview %d --fields ",
                              options->fps, quality_words[options->quality ? options->quality : QUALITY_MEDIUM],
                              bake->has_mesh ? mesh_format_name(bake->writer.format) : "none", options->smooth,
                              options->preview);
    for (FieldName name = 0; name < FIELD_NAMES; name++)
        if (bake->fields[name]) to += sprintf(to, "%s%s", to[-1] == ' ' ? "" : ",", field_name(name));
    return (int)(stpcpy(to, to[-1] == ' ' ? "none\n" : "\n") - note);
}

static bool save(Bake *bake, const char *path, Error *error)
{
    const Show *show = &bake->show;
    const BakeStats *stats = &bake->stats;
    char note[NOTE_SIZE];
    sprintf(note + print_flags(bake, note), "%a %a %a %lld %lld %lld %lld", show->seconds, show->simulated_seconds,
            stats->solver_seconds, (long long)show->steps, (long long)stats->frame, (long long)stats->steps,
            (long long)stats->liquid_updates);
    return CALL(error, undine_world_save, show->handle, path, note);
}

static bool take_note(Bake *bake, const char *path, char *note, Error *error)
{
    Show *show = &bake->show;
    BakeStats *stats = &bake->stats;
    char flags[NOTE_SIZE];
    const int length = print_flags(bake, flags);
    if (strncmp(note, flags, (size_t)length) != 0)
        return REFUSE(error, "%s is from a bake with other flags: %.*s", path, (int)strcspn(note, "\n"), note);
    double *const times[] = {&show->seconds, &show->simulated_seconds, &stats->solver_seconds};
    int64_t *const counts[] = {&show->steps, &stats->frame, &stats->steps, &stats->liquid_updates};
    char *rest = note + length;
    bool is_sound = true;
    for (int i = 0; i < 3; i++) is_sound &= (*times[i] = strtod(rest, &rest)) >= 0;
    for (int i = 0; i < 4; i++) is_sound &= (*counts[i] = strtoll(rest, &rest, 10)) >= 0 && *counts[i] < INT64_MAX / 2;
    return (is_sound && !*rest) || REFUSE(error, "%s is damaged: its counts are wrong", path);
}

bool bake_write_checkpoint(Bake *bake, Error *error)
{
    const char *folder = bake->show.options->output;
    char path[PATH_MAX];
    bake_checkpoint_path(folder, bake->stats.frame, path);
    const bool is_root = communicator_is_root(bake->show.options->communicator);
    if ((is_root && !async_writer_wait(&bake->writer, error)) ||
        (bake_has_checkpoints(bake) && !save(bake, path, error)))
        return false;
    for (int64_t old = bake_checkpoint_before(folder, bake->stats.frame);
         is_root && (old = bake_checkpoint_before(folder, old)) >= 0;) {
        bake_checkpoint_path(folder, old, path);
        remove(path);
    }
    bake->last_checkpoint = clock_seconds();
    return true;
}

static void offer_older(const char *folder, int64_t number, Error *error)
{
    const Error cause = *error;
    while ((number = bake_checkpoint_before(folder, number)) >= 0) {
        char path[PATH_MAX];
        bake_checkpoint_path(folder, number, path);
        if (undine_checkpoint_check(path, NULL, 0, NULL) != UNDINE_OK) continue;
        REFUSE(error, "%s. %s is sound: remove the later ones, and --resume goes on from there", cause.message, path);
        return;
    }
    REFUSE(error, "%s. There is no older one that is sound; bake again with --overwrite", cause.message);
}

bool bake_load_scene(Bake *bake, const Options *options, Error *error)
{
    Show *show = &bake->show;
    const bool is_loaded = show_load(show, options, error);
    const int64_t number =
        options->resume && !options->replay ? bake_checkpoint_before(options->output, INT64_MAX) : -1;
    if (number < 0) return is_loaded;
    char path[PATH_MAX];
    bake_checkpoint_path(options->output, number, path);
    /* Loading may have failed only because the overrides do not fit what the preset has become. */
    const char *preset = options_scene(options);
    Scene *held;
    Error refusal;
    if (!checkpoint_find_preset_scene(path, preset, options_overrides(options), show->first_scene, &held, &refusal)) {
        if (is_loaded) *error = refusal;
        return false;
    }
    if (!held) return is_loaded;
    if (communicator_is_root(options->communicator))
        log_note("the preset %s has changed since this bake began, which goes on as it was", held->request.preset);
    held->communicator = options->communicator;
    free(show->first_scene);
    show->first_scene = held;
    *error = (Error){0};
    return paths_check(options, held, error) && show_check_files(held, error);
}

bool bake_resume(Bake *bake, Error *error)
{
    const char *folder = bake->show.options->output;
    const int64_t number = bake_checkpoint_before(folder, INT64_MAX);
    char path[PATH_MAX];
    bake_checkpoint_path(folder, number, path);
    if (number < 0) return true;
    if (!bake_has_checkpoints(bake))
        return REFUSE(error, "%s is from a bake without a camera, sound or saved input", path);
    char note[NOTE_SIZE];
    if (!CALL(error, undine_checkpoint_check, path, note, sizeof note)) {
        offer_older(folder, number, error);
        return false;
    }
    return take_note(bake, path, note, error) && CALL(error, undine_world_load, bake->show.handle, path);
}
