/* A scene that a program builds: a source and settings over it, which are read when it is used. */
#include <stdlib.h>
#include <string.h>

#include "core/base/number_text.h"
#include "sim/api/handles.h"
#include "sim/meshes/umesh.h"

enum { MOST_SETTINGS = 20000 };

undine_status undine_scene_create(undine_scene **scene, const char *source, undine_message *message)
{
    Error error;
    const bool good = GIVEN(scene, &error) &&
                      (((*scene = calloc(1, sizeof **scene)) && (!source || ((*scene)->source = strdup(source)))) ||
                       OUT_OF_MEMORY(&error));
    if (good) (*scene)->quality = quality_at(RUNG_MEDIUM);
    if (!good) undine_scene_destroy(scene);
    return api_report(good, &error, message);
}

static void forget_resolved(undine_scene *scene)
{
    free((Scene *)scene->resolved);
    free(scene->warnings.chars);
    scene->resolved = NULL;
    scene->warnings = (Text){0};
}

void undine_scene_destroy(undine_scene **scene)
{
    if (!scene || !*scene) return;
    forget_resolved(*scene);
    for (int i = 0; i < (*scene)->setting_count; i++) free((*scene)->settings[i]);
    for (GivenMesh *mesh = (*scene)->meshes, *next; mesh; mesh = next) {
        next = mesh->next;
        free(mesh->bytes);
        free(mesh);
    }
    free((void *)(*scene)->settings);
    free((*scene)->source);
    free(*scene);
    *scene = NULL;
}

bool api_copy_scene(undine_scene **copy, const undine_scene *scene, Error *error)
{
    if (!CALL(error, undine_scene_create, copy, scene->source)) return false;
    undine_scene *made = *copy;
    made->reader = scene->reader;
    made->quality = scene->quality;
    made->settings = (char **)calloc((size_t)scene->setting_count + 1, sizeof *made->settings);
    while (made->settings && made->setting_count < scene->setting_count &&
           (made->settings[made->setting_count] = strdup(scene->settings[made->setting_count])))
        made->setting_count++;
    return made->setting_count == scene->setting_count || OUT_OF_MEMORY(error);
}

static bool add_setting(undine_scene *scene, const char *name, const char *value, Error *error)
{
    if (!strchr(name, '.') || strchr(name, '='))
        return REFUSE(error, "expected section.key or section.name.key, but found \"%s\"", name);
    if (scene->setting_count == MOST_SETTINGS) return REFUSE(error, "a scene has at most %d keys", MOST_SETTINGS);
    char **grown = (char **)realloc((void *)scene->settings, (size_t)(scene->setting_count + 1) * sizeof *grown);
    if (!grown) return OUT_OF_MEMORY(error);
    scene->settings = grown;
    Text text = {0};
    text_print(&text, "%s=\"", name);
    for (; *value; value++) text_add(&text, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
    text_print(&text, "\"");
    if (!(grown[scene->setting_count] = text_finish(&text, error))) return false;
    scene->setting_count++;
    forget_resolved(scene);
    return true;
}

undine_status undine_scene_set(undine_scene *scene, const char *name, const char *value, undine_message *message)
{
    Error error;
    return api_report(GIVEN(scene, &error) && GIVEN(name, &error) && GIVEN(value, &error) &&
                          add_setting(scene, name, value, &error),
                      &error, message);
}

undine_status undine_scene_set_numbers(undine_scene *scene, const char *name, const double *numbers, int count,
                                       undine_message *message)
{
    Error error;
    if (!GIVEN(numbers, &error) ||
        ((count < 1 || count > MAX_NUMBERS) && !REFUSE(&error, "`count` is from 1 to %d, not %d", MAX_NUMBERS, count)))
        return api_report(false, &error, message);
    Text text = {0};
    numbers_print(&text, numbers, count);
    char *value = text_finish(&text, &error);
    const undine_status status =
        value ? undine_scene_set(scene, name, value, message) : api_report(false, &error, message);
    free(value);
    return status;
}

undine_status undine_scene_add_mesh(undine_scene *scene, const char *name, const float *positions, int vertex_count,
                                    const uint32_t *triangles, int triangle_count, int frame_count, double fps,
                                    undine_message *message)
{
    Error error;
    GivenMesh *mesh = NULL;
    const UmeshCounts counts = {vertex_count, triangle_count, frame_count, 0, fps};
    const bool good = GIVEN(scene, &error) && GIVEN(name, &error) && GIVEN(positions, &error) &&
                      GIVEN(triangles, &error) &&
                      ((*name && strlen(name) < NAME_SIZE && !strpbrk(name, "./\\")) ||
                       REFUSE(&error, "a mesh's name has 1 to %d bytes, and no dot or slash", NAME_SIZE - 1)) &&
                      ((mesh = calloc(1, sizeof *mesh)) || OUT_OF_MEMORY(&error)) &&
                      (mesh->bytes = umesh_encode(counts, triangles, positions, &mesh->size, &error));
    if (!good) {
        free(mesh);
        return api_report(false, &error, message);
    }
    snprintf(mesh->name, sizeof mesh->name, "%s", name);
    mesh->next = scene->meshes;
    scene->meshes = mesh;
    forget_resolved(scene);
    return UNDINE_OK;
}

bool api_resolve(undine_scene *scene, Error *error)
{
    if (scene->resolved) return true;
    const Overrides overrides = api_overrides(scene);
    Scene *loaded = scene->source ? scene_load_and_warn(scene->source, overrides, &scene->warnings, error)
                                  : scene_parse_and_warn("[domain]", "the scene", overrides, &scene->warnings, error);
    if (loaded) loaded->given_meshes = scene->meshes;
    return (scene->resolved = loaded) != NULL;
}

undine_status undine_scene_check(undine_scene *scene, undine_message *message)
{
    Error error;
    return api_report(GIVEN(scene, &error) && api_resolve(scene, &error) &&
                          shapes_check(scene->resolved, scene->reader, NULL, &error),
                      &error, message);
}

const char *undine_scene_warnings(undine_scene *scene)
{
    Error told_by_check;
    return scene && api_resolve(scene, &told_by_check) && scene->warnings.length ? scene->warnings.chars : NULL;
}
