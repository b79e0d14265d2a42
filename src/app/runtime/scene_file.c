#include "app/runtime/scene_file.h"

#include "app/runtime/logo_file.h"
#include "io/system/log.h"

Scene *scene_file_load(const char *name, Overrides overrides, Error *error)
{
    Text warnings = {0};
    Scene *scene = logo_file_is_named(name) ? logo_file_load(name, overrides, &warnings, error)
                                            : scene_load_and_warn(name, overrides, &warnings, error);
    log_warnings(&warnings);
    return scene;
}
