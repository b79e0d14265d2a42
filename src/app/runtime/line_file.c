#include "app/runtime/line_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/text.h"

enum { LARGEST_FILE = 16 << 20 };

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && strchr(" \t", end[-1]);) *--end = '\0';
    return text;
}

static bool is_colour_code(const char *hash)
{
    const size_t digits = strspn(hash + 1, "0123456789abcdefABCDEF");
    return (digits == 3 || digits == 6) && !isalnum((unsigned char)hash[1 + digits]);
}

static char *cut_comment(char *line)
{
    bool is_quoted = false;
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        const bool starts_word = at == line || at[-1] == ' ' || at[-1] == '\t';
        if (is_quoted || !starts_word || !(*at == ';' || (*at == '#' && (at == line || !is_colour_code(at))))) continue;
        *at = '\0';
        break;
    }
    return line;
}

/* The caller frees the text. */
static char *read_text(const char *path, Error *error)
{
    size_t size;
    char *bytes = file_read(path, LARGEST_FILE, &size, error);
    char *text = bytes ? encoding_normalise(bytes, size, error) : NULL;
    if (bytes && !text) error_prefix(error, "%s: ", path);
    free(bytes);
    return text;
}

bool line_file_read(const char *path, LineHandler handler, void *context, Error *error)
{
    char *text = read_text(path, error);
    bool good = text != NULL;
    int number = 1;
    for (char *rest = text; good && rest; number++) {
        char *line = trim(cut_comment(strsep(&rest, "\n")));
        good = !*line || handler(context, line, error);
        if (!good) error_prefix(error, "%s:%d: ", path, number);
    }
    free(text);
    return good;
}

char *line_split(char *line)
{
    char *equals = strchr(line, '=');
    if (!equals) return NULL;
    *equals = '\0';
    trim(line);
    return trim(equals + 1);
}

bool line_file_append(const char *path, const char *line, Error *error)
{
    char *held = file_exists(path) ? read_text(path, error) : strdup("");
    if (!held) return file_exists(path) ? false : OUT_OF_MEMORY(error);
    Text text = {0};
    text_print(&text, "%s%s%s\n", held, *held && held[strlen(held) - 1] != '\n' ? "\n" : "", line);
    char *whole = text_finish(&text, error);
    const bool good = whole && file_write(path, whole, strlen(whole), NULL, 0, error);
    free(held);
    free(whole);
    return good;
}
