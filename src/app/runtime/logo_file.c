#include "app/runtime/logo_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"

enum { LARGEST_FILE = 1 << 16 };

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

/* Without the spaces and empty lines at its end. The caller frees the text. */
static char *read_text(const char *path, Error *error)
{
    size_t size;
    char *bytes = file_read(path, LARGEST_FILE, &size, error);
    char *text = bytes ? encoding_normalise(bytes, size, error) : NULL;
    free(bytes);
    for (size_t end = text ? strlen(text) : 0; end > 0 && strchr(" \t\n", text[end - 1]);) text[--end] = '\0';
    return text;
}

/* A file that cannot be read is left to the scene's reader, which tells why. */
bool logo_file_has_words(const char *path)
{
    Error unreadable;
    struct stat facts;
    if (!has_suffix(path, ".txt") || stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) return false;
    char *text = read_text(path, &unreadable);
    bool has_words = text && *text;
    for (char *rest = text, *line; has_words && (line = strsep(&rest, "\n"));) {
        while (space_length(line)) line += space_length(line);
        has_words = *line != '[' && !strchr(line, '=');
    }
    free(text);
    return has_words;
}

bool logo_file_read_words(const char *path, char words[TEXT_SIZE], Error *error)
{
    char *text = read_text(path, error);
    if (!text) return false;
    size_t length = 0;
    const char *at = text + strspn(text, " \t\n");
    for (; *at && length + 2 < TEXT_SIZE; at++) {
        while (*at == '\n' && length > 0 && words[length - 1] == ' ') length--;
        if (*at == '\n' || *at == '\\') words[length++] = '\\';
        words[length++] = (char)(*at == '\n' ? 'n' : *at == '\t' ? ' ' : *at);
    }
    words[length] = '\0';
    const bool fits = !*at;
    free(text);
    return fits || REFUSE(error, "%s is too long for a logo; keep to %d bytes", path, TEXT_SIZE - 2);
}

bool logo_file_is_named(const char *name)
{
    static const char *const suffixes[] = {".svg", ".png", ".jpg", ".jpeg", ".webp", ".gif", ".tif", ".tiff", ".bmp"};
    for (int i = 0; i < COUNT_OF(suffixes); i++)
        if (has_suffix(name, suffixes[i])) return true;
    return logo_file_has_words(name);
}

Scene *logo_file_load(const char *path, Overrides overrides, Text *warnings, Error *error)
{
    char words[TEXT_SIZE];
    const bool has_words = has_suffix(path, ".txt");
    if (has_words && !logo_file_read_words(path, words, error)) return NULL;
    if (!file_exists(path)) {
        REFUSE(error, "there is no file %s", path);
        return NULL;
    }
    Text text = {0};
    text_print(&text, "emitter.logo.%s=", has_words ? "text" : "image");
    parameter_print(&text, &(Parameter){.type = TYPE_TEXT}, has_words ? words : path);
    char *setting = text_finish(&text, error);
    const char **texts = calloc((size_t)overrides.count + 1, sizeof *texts);
    Scene *scene = NULL;
    if (setting && (texts || OUT_OF_MEMORY(error))) {
        texts[0] = setting;
        for (int i = 0; i < overrides.count; i++) texts[1 + i] = overrides.texts[i];
        scene = scene_load_and_warn("logo", (Overrides){texts, overrides.count + 1}, warnings, error);
    }
    free(texts);
    free(setting);
    return scene;
}
