/* A scene and its reference page, both written from the table of sections. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/sections.h"

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A reader trims spaces, and takes a quotation mark at the start for an opening one. A name holds no ". */
static bool needs_quotes(const char *name)
{
    static const char *const spaces[] = {" ", "\t", "\f", "\v", "\xc2\xa0", "\xe2\x80\x8b"};
    const size_t length = strlen(name);
    for (int i = 0; i < COUNT_OF(spaces); i++)
        if (length >= strlen(spaces[i]) &&
            (starts_with(name, spaces[i]) || starts_with(name + length - strlen(spaces[i]), spaces[i])))
            return true;
    return starts_with(name, "'") || starts_with(name, "“") || starts_with(name, "‘") || starts_with(name, "„");
}

void section_print_heading(Text *text, const Section *section, const char *name)
{
    const char *quote = needs_quotes(name) ? "\"" : "";
    text_print(text, "[%s%s%s%s%s]\n", section->name, *name ? " " : "", quote, name, quote);
}

static void print_member(Text *text, const Section *section, const char *member)
{
    section_print_heading(text, section, section->capacity ? member : "");
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
        text_print(text, "%s = ", parameter->name);
        parameter_print(text, parameter, member);
        text_print(text, "\n");
    }
}

void scene_print(Text *text, const Scene *scene)
{
    for (const Section *section = sections; section->name; section++)
        for (int index = 0; index < section_count(section, scene) && section_serves(section, scene); index++) {
            if (section != sections) text_print(text, "\n");
            print_member(text, section, section_member(section, scene, index));
        }
}

void scene_print_reference(Text *text)
{
    text_print(text, "# Parameters\n\n`undine check --reference` writes this page from the program's own table. "
                     "[Scenes](scenes.md) explains the file.\nA live key may change while the scene runs.\n\n"
                     "Named gradients:");
    for (int index = 0; gradient_name(index); index++)
        text_print(text, "%s `%s`", index ? "," : "", gradient_name(index));
    text_print(text, ".\n");

    for (const Section *section = sections; section->name; section++) {
        text_print(text, "\n## [%s%s]\n\n%s", section->name, section->capacity ? " NAME" : "", section->help);
        if (!(section->solvers & SOLVER_SMOKE) && section->capacity) text_print(text, " For liquids only.");
        if (section->capacity) text_print(text, " At most %d.", section->capacity);
        text_print(text, "\n\n| Key | Default | Unit | Values | Live | Meaning |\n|---|---|---|---|---|---|\n");
        for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
            text_print(text, "| `%s` | %s | %s | ", parameter->name, parameter->fallback, parameter->unit);
            parameter_print_limits(text, parameter);
            text_print(text, " | %s | %s |\n", parameter->live ? "yes" : "", parameter->help);
        }
    }
}
