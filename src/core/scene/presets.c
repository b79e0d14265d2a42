#include "core/scene/presets.h"

#include <stdio.h>
#include <string.h>

#include "core/base/embedded.h"
#include "core/base/spelling.h"

static const char folder[] = "assets/scenes/";

bool preset_at(int index, Preset *preset)
{
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, folder, sizeof folder - 1) != 0 || index-- != 0) continue;
        const char *name = file->path + sizeof folder - 1, *summary = file->text + strspn(file->text, "; ");
        snprintf(preset->name, sizeof preset->name, "%.*s", (int)strcspn(name, "."), name);
        snprintf(preset->summary, sizeof preset->summary, "%.*s", (int)strcspn(summary, "\n"), summary);
        preset->text = file->text;
        return true;
    }
    return false;
}

int preset_find(const char *name)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++)
        if (same_word(name, preset.name)) return index;
    return -1;
}

const char *preset_released(const char *name, int edition)
{
    Preset preset;
    if (!preset_at(preset_find(name), &preset)) return NULL;
    char path[NAME_SIZE + 40];
    snprintf(path, sizeof path, "assets/released/%s.%d.ini", preset.name, edition);
    return embedded_text(path);
}
