/* What Assimp ignores in a 3MF file: its unit, and the extensions that it requires. Both are attributes of the
 * <model> element, in an XML file within the ZIP archive. */
#include <minizip/unzip.h>
#include <stdio.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/meshes/importers.h"

enum { HEAD_SIZE = 1 << 14, VALUE_SIZE = 256 };

/* Reads the start of the root model, and counts the models. */
static int read_head(unzFile zip, char head[HEAD_SIZE])
{
    int models = 0;
    for (int status = unzGoToFirstFile(zip); status == UNZ_OK; status = unzGoToNextFile(zip)) {
        char name[VALUE_SIZE] = "";
        unz_file_info unused;
        unzGetCurrentFileInfo(zip, &unused, name, sizeof name - 1, NULL, 0, NULL, 0);
        const char *suffix = strrchr(name, '.');
        if (!suffix || strcasecmp(suffix, ".model") != 0) continue;
        if ((models++ && strcasecmp(name, "3D/3dmodel.model") != 0) || unzOpenCurrentFile(zip) != UNZ_OK) continue;
        head[max_int(unzReadCurrentFile(zip, head, HEAD_SIZE - 1), 0)] = '\0';
        unzCloseCurrentFile(zip);
    }
    return models;
}

/* Leaves `value` alone if the tag has no such attribute. */
static void read_attribute(const char *tag, const char *name, char value[VALUE_SIZE])
{
    for (const char *at = tag; (at = strstr(at + 1, name));)
        if (strchr(" \t\r\n", at[-1]) && sscanf(at + strlen(name), " = %*1[\"']%255[^\"']", value) == 1) return;
}

/* The extension for materials cannot change a shape. That for production matters only if it spreads the objects over
 * several models. */
static bool check_extensions(const char *tag, int models, Error *error)
{
    char prefixes[VALUE_SIZE] = "", *rest;
    read_attribute(tag, "requiredextensions", prefixes);
    for (const char *prefix = strtok_r(prefixes, " ", &rest); prefix; prefix = strtok_r(NULL, " ", &rest)) {
        char key[VALUE_SIZE + 8], name[VALUE_SIZE];
        snprintf(key, sizeof key, "xmlns:%s", prefix);
        snprintf(name, sizeof name, "%s", prefix);
        read_attribute(tag, key, name);
        if (!strstr(name, "/material/") && !(strstr(name, "/production/") && models == 1))
            return REFUSE(error, "it requires the 3MF extension %s, which Undine lacks; export it as STL or plain 3MF",
                          name);
    }
    return true;
}

bool three_mf_read_unit(const char *path, float *metres, Error *error)
{
    static const struct {
        const char *name;
        float metres;
    } units[] = {{"micron", 1e-6F}, {"millimeter", 1e-3F}, {"centimeter", 0.01F},
                 {"inch", 0.0254F}, {"foot", 0.3048F},     {"meter", 1}};
    unzFile zip = unzOpen64(path);
    if (!zip) return REFUSE(error, "it is cut off: its ZIP archive has no directory; copy or export it again");
    char head[HEAD_SIZE] = "", unit[VALUE_SIZE] = "millimeter";
    const int models = read_head(zip, head);
    unzClose(zip);
    char *tag = strstr(head, "<model");
    if (!tag) return REFUSE(error, "it is a ZIP archive, but holds no 3MF model");
    tag[strcspn(tag, ">")] = '\0';
    if (!check_extensions(tag, models, error)) return false;
    read_attribute(tag, "unit", unit);
    for (int i = 0; i < COUNT_OF(units); i++) {
        *metres = units[i].metres;
        if (strcmp(unit, units[i].name) == 0) return true;
    }
    return REFUSE(error, "its unit, \"%s\", is none of 3MF's; export it again", unit);
}
