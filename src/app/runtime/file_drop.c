#include "app/runtime/file_drop.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/edits.h"
#include "app/runtime/logo_file.h"
#include "core/base/embedded.h"
#include "io/video/image.h"

static bool is_named_as_scene(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && (strcasecmp(suffix, ".ini") == 0 || strcasecmp(suffix, ".txt") == 0);
}

static bool find_picture_key(const Scene *scene, char name[ADDRESS_SIZE])
{
    for (Address address = {0}; address_next(scene, &address);) {
        if (address.parameter->type != TYPE_PATH || !*(const char *)address_value(scene, address)) continue;
        address_name(scene, address, name);
        return true;
    }
    return false;
}

/* Returns `start` followed by the path, quoted as in a scene file. The caller frees the text. */
static char *quoted(const char *start, const char *path, Error *error)
{
    Text text = {0};
    text_print(&text, "%s", start);
    value_print(&text, &(Parameter){.type = TYPE_PATH}, path);
    return text_finish(&text, error);
}

static bool replace_value(SceneSource *source, const char *key, const char *text, Error *error)
{
    char *value = quoted("", text, error);
    const bool good = value && edit_key(source->show, key, value, error);
    free(value);
    return good;
}

/* `start` is an override that lacks only its value. */
static bool play_template(SceneSource *source, const char *template, const char *start, const char *path,
                          double fade_seconds, Error *error)
{
    char *setting = quoted(start, path, error);
    const Overrides overrides = {(const char *const *)&setting, 1};
    Scene *scene = setting ? scene_parse(embedded_text(template), path, overrides, error) : NULL;
    const bool good = scene && source_play_scene(source, scene, fade_seconds, error);
    free(scene);
    free(setting);
    return good;
}

/* Names this key of the first emitter that heals to a picture or a text. */
static bool find_logo_key(const Scene *scene, const char *key, char name[ADDRESS_SIZE])
{
    for (const Part *part = scene->emitters.at; part < scene->emitters.at + scene->emitters.count; part++) {
        if (!part->heals || !(part->image[0] || part->text[0])) continue;
        snprintf(name, ADDRESS_SIZE, "emitter.%s%s%s", part->name, part->name[0] ? "." : "", key);
        return true;
    }
    return false;
}

bool file_drop_open(SceneSource *source, const char *path, double fade_seconds, Error *error)
{
    const Scene *scene = world_written_scene(source->show->world);
    char key[ADDRESS_SIZE], words[TEXT_SIZE];
    if (find_logo_key(scene, "text", key) && logo_file_has_words(path))
        return logo_file_read_words(path, words, error) && replace_value(source, key, words, error);
    if (is_named_as_scene(path)) return source_play(source, path, fade_seconds, error);
    if (model_is_file(path))
        return play_template(source, "assets/templates/mesh.ini", "obstacle.model.mesh=", path, fade_seconds, error);
    bool moves;
    if (!image_probe(path, &moves, error)) return false;
    const bool uses_camera = scene->camera.use;
    if (!moves && (find_logo_key(scene, "image", key) || find_picture_key(scene, key)))
        return replace_value(source, key, path, error);
    if (!moves && !uses_camera)
        return play_template(source, "assets/templates/picture.ini", "particles.picture.image=", path, fade_seconds,
                             error);
    return show_choose_camera(source->show, path, error) &&
           (uses_camera || source_play(source, "mirror", fade_seconds, error));
}
