/* Rewrites a glTF 2 file as the plain .glb that Assimp reads correctly. Assimp 5 knows no instancing, quantisation or
 * meshopt compression, ignores a node's morph weights, takes every keyframe as linear, and finds nodes by their
 * names, which need not differ. The result has geometry, animation and the vertices' colours, in packed arrays. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "sim/meshes/gltf_materials.h"
#include "sim/meshes/gltf_track.h"
#include "sim/meshes/importers.h"

enum { MOST_INSTANCES = 100000, MODE_TRIANGLES = 4 };
static const char draco[] = "KHR_draco_mesh_compression", instancing[] = "EXT_mesh_gpu_instancing";

typedef struct {
    GltfFile file;
    Text data;                                               /* the result's one buffer */
    json_t *accessors, *views, *meshes, *nodes, *animations; /* the result's lists */
    json_t *materials;
    json_t *accessor_numbers, *mesh_numbers; /* the result's indices of what is copied already */
    json_t *instances; /* for a node's name, the indices of the nodes that stand for its instances */
    Error *error;
} Rewrite;

static bool check_extensions(const json_t *root, Error *error)
{
    static const char *const known[] = {draco, instancing, "KHR_mesh_quantization", "EXT_meshopt_compression"};
    /* These prefixes are of extensions for appearance alone, which cannot change a shape. */
    static const char *const unused[] = {"KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_",
                                         "KHR_lights_",    "EXT_lights_",  "KHR_technique"};
    const json_t *required = json_object_get(root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        bool is_met = !name;
        for (int k = 0; !is_met && k < COUNT_OF(known); k++) is_met = strcmp(name, known[k]) == 0;
        for (int k = 0; !is_met && k < COUNT_OF(unused); k++) is_met = strncmp(name, unused[k], strlen(unused[k])) == 0;
        if (!is_met)
            return REFUSE(error, "it requires the glTF extension %.100s, which Undine lacks; export it without", name);
    }
    return true;
}

/* Appends an item, which it takes over, and returns its index. Like the functions below, it returns a new reference,
 * or NULL with the error set. */
static json_t *append(Rewrite *rewrite, json_t *list, json_t *item)
{
    json_t *index = json_array_append_new(list, item) ? NULL : json_integer((json_int_t)json_array_size(list) - 1);
    if (!index) OUT_OF_MEMORY(rewrite->error);
    return index;
}

/* Takes over `value`. False if that is NULL, which means that its maker has set the error. */
static bool put(Rewrite *rewrite, json_t *object, const char *key, json_t *value)
{
    return value && (json_object_set_new(object, key, value) == 0 || OUT_OF_MEMORY(rewrite->error));
}

static bool copy_key(Rewrite *rewrite, json_t *to, const json_t *from, const char *key)
{
    return !json_object_get(from, key) || put(rewrite, to, key, json_incref(json_object_get(from, key)));
}

static json_t *add_view(Rewrite *rewrite, const void *bytes, size_t size)
{
    const size_t offset = rewrite->data.length;
    if (offset + size > LARGEST_PACKED) {
        REFUSE(rewrite->error, "it unpacks to more than %zu MB; simplify it", LARGEST_PACKED >> 20);
        return NULL;
    }
    text_add(&rewrite->data, bytes, size);
    text_add(&rewrite->data, "\0\0\0", -size % 4);
    return append(
        rewrite, rewrite->views,
        json_pack("{si sI sI}", "buffer", 0, "byteOffset", (json_int_t)offset, "byteLength", (json_int_t)size));
}

/* `type` is GLTF_FLOAT, GLTF_UINT or GLTF_USHORT. Frees `values`, which may be NULL after a failure. */
static json_t *add_accessor(Rewrite *rewrite, float *values, size_t width, size_t count, int type)
{
    if (!values) return NULL;
    const size_t size = type == GLTF_USHORT ? 2 : 4;
    for (size_t i = 0; type != GLTF_FLOAT && i < count * width; i++) {
        const uint32_t whole = (uint32_t)fmin(fmax(values[i], 0), UINT32_MAX);
        memcpy((char *)values + i * size, &whole, size);
    }
    json_t *view = add_view(rewrite, values, count * width * size);
    free(values);
    return view ? append(rewrite, rewrite->accessors,
                         json_pack("{so si sI ss}", "bufferView", view, "componentType", type, "count",
                                   (json_int_t)count, "type", gltf_type_name(width)))
                : NULL;
}

/* Copies the accessor that `from` has under `key`, if any. Assimp itself fills one that `is_in_draco`. */
static bool copy_accessor(Rewrite *rewrite, json_t *to, const json_t *from, const char *key, size_t width, int type,
                          bool is_in_draco)
{
    const json_t *index = json_object_get(from, key);
    if (!index) return true;
    const json_t *accessor = gltf_item(&rewrite->file, "accessors", index, rewrite->error);
    if (!accessor) return false;
    if (is_in_draco)
        return put(
            rewrite, to, key,
            append(rewrite, rewrite->accessors,
                   json_pack("{si sI ss}", "componentType", type, "count",
                             json_integer_value(json_object_get(accessor, "count")), "type", gltf_type_name(width))));
    char name[64];
    snprintf(name, sizeof name, "%lld %zu %d", (long long)json_integer_value(index), width, type);
    if (!json_object_get(rewrite->accessor_numbers, name)) {
        size_t count;
        float *values = gltf_read(&rewrite->file, index, width, &count, rewrite->error);
        if (!values ||
            !put(rewrite, rewrite->accessor_numbers, name, add_accessor(rewrite, values, width, count, type)))
            return false;
    }
    return put(rewrite, to, key, json_incref(json_object_get(rewrite->accessor_numbers, name)));
}

/* Adds an empty object or list to an object, or to a list if `key` is NULL. The result is borrowed. */
static json_t *add_child(Rewrite *rewrite, json_t *parent, const char *key, json_t *child)
{
    if ((key ? json_object_set_new(parent, key, child) : json_array_append_new(parent, child)) == 0) return child;
    OUT_OF_MEMORY(rewrite->error);
    return NULL;
}

/* Copies one attribute under a new name. One that is damaged is left out, as it is not needed for the shape. */
static void copy_optional(Rewrite *rewrite, json_t *attributes, json_t *packed_to, const json_t *primitive,
                          const char *name, const char *new_name)
{
    Error ignored, *error = rewrite->error;
    const json_t *from = json_object_get(primitive, "attributes");
    json_t *packed = json_object_get(json_object_get(gltf_extension(primitive, draco), "attributes"), name);
    const json_t *accessor = gltf_item(&rewrite->file, "accessors", json_object_get(from, name), &ignored);
    const json_t *positions = gltf_item(&rewrite->file, "accessors", json_object_get(from, "POSITION"), &ignored);
    const bool is_colour = *new_name == 'C',
               is_float = json_integer_value(json_object_get(accessor, "componentType")) == GLTF_FLOAT;
    if (!accessor || !json_equal(json_object_get(accessor, "count"), json_object_get(positions, "count")) ||
        (packed && !is_float))
        return;
    json_t *copied = json_object();
    rewrite->error = &ignored;
    if (copy_accessor(rewrite, copied, from, name,
                      !is_colour                            ? 2
                      : gltf_says(accessor, "type", "VEC4") ? 4
                                                            : 3,
                      GLTF_FLOAT, packed)) {
        json_object_set(attributes, new_name, json_object_get(copied, name));
        if (packed) json_object_set(packed_to, new_name, packed);
    }
    rewrite->error = error;
    json_decref(copied);
}

static bool copy_appearance(Rewrite *rewrite, json_t *to, json_t *packed_to, const json_t *primitive)
{
    char name[32];
    json_t *attributes = json_object_get(to, "attributes");
    snprintf(name, sizeof name, "TEXCOORD_%d", gltf_texture_set(&rewrite->file, primitive));
    copy_optional(rewrite, attributes, packed_to, primitive, name, "TEXCOORD_0");
    copy_optional(rewrite, attributes, packed_to, primitive, "COLOR_0", "COLOR_0");
    const json_t *material = json_object_get(primitive, "material");
    if (!json_is_integer(material)) return true;
    snprintf(name, sizeof name, "%lld", (long long)json_integer_value(material));
    return put(rewrite, to, "material", append(rewrite, rewrite->materials, json_pack("{ss}", "name", name)));
}

static bool copy_attributes(Rewrite *rewrite, json_t *to, const json_t *primitive)
{
    const json_t *from = json_object_get(primitive, "attributes"), *packed = gltf_extension(primitive, draco);
    const json_t *packed_from = json_object_get(packed, "attributes");
    json_t *attributes = add_child(rewrite, to, "attributes", json_object()), *packed_to = NULL;
    if (packed) {
        const GltfBytes *view = gltf_view(&rewrite->file, json_object_get(packed, "bufferView"), rewrite->error);
        json_t *extension =
            add_child(rewrite, add_child(rewrite, to, "extensions", json_object()), draco, json_object());
        if (!view || !put(rewrite, extension, "bufferView", add_view(rewrite, view->at, view->size))) return false;
        packed_to = add_child(rewrite, extension, "attributes", json_object());
    }
    /* POSITION, then JOINTS_0, WEIGHTS_0, JOINTS_1 and so on. */
    char name[32] = "POSITION";
    for (int i = 0; json_object_get(from, name); i++) {
        if (!copy_accessor(rewrite, attributes, from, name, i ? 4 : 3, i % 2 ? GLTF_USHORT : GLTF_FLOAT,
                           json_object_get(packed_from, name)) ||
            !copy_key(rewrite, packed_to, packed_from, name))
            return false;
        snprintf(name, sizeof name, "%s_%d", i % 2 ? "WEIGHTS" : "JOINTS", i / 2);
    }
    if (!copy_appearance(rewrite, to, packed_to, primitive)) return false;
    /* Assimp 5.2 loses Draco's indices if they are of 32 bits. */
    const json_t *positions = gltf_item(&rewrite->file, "accessors", json_object_get(from, "POSITION"), rewrite->error);
    const bool is_small = json_integer_value(json_object_get(positions, "count")) <= UINT16_MAX + 1;
    return copy_accessor(rewrite, to, primitive, "indices", 1, packed && is_small ? GLTF_USHORT : GLTF_UINT, packed);
}

static bool copy_primitive(Rewrite *rewrite, json_t *primitives, const json_t *primitive)
{
    const json_t *mode = json_object_get(primitive, "mode"), *targets = json_object_get(primitive, "targets");
    const bool has_faces = (!mode || json_integer_value(mode) >= MODE_TRIANGLES) &&
                           json_object_get(json_object_get(primitive, "attributes"), "POSITION");
    if (!has_faces) return true;
    json_t *to = add_child(rewrite, primitives, NULL, json_object());
    json_t *morphs = add_child(rewrite, to, "targets", json_array());
    bool good = morphs && copy_key(rewrite, to, primitive, "mode") && copy_attributes(rewrite, to, primitive);
    for (size_t i = 0; good && i < json_array_size(targets); i++) {
        json_t *morph = add_child(rewrite, morphs, NULL, json_object());
        good = morph && copy_accessor(rewrite, morph, json_array_get(targets, i), "POSITION", 3, GLTF_FLOAT, false);
    }
    return good;
}

/* Gives `to` the node's mesh, unless that has no faces. A node with weights or a skin gets a mesh of its own, since
 * Assimp keeps both in the mesh. */
static bool copy_mesh(Rewrite *rewrite, json_t *to, const json_t *node)
{
    const json_t *index = json_object_get(node, "mesh"), *own_weights = json_object_get(node, "weights");
    if (!index) return true;
    const json_t *mesh = gltf_item(&rewrite->file, "meshes", index, rewrite->error);
    if (!mesh) return false;
    char name[32];
    snprintf(name, sizeof name, "%lld", (long long)json_integer_value(index));
    const bool is_shared = !own_weights && !json_object_get(node, "skin");
    if (is_shared && json_object_get(rewrite->mesh_numbers, name))
        return put(rewrite, to, "mesh", json_incref(json_object_get(rewrite->mesh_numbers, name)));

    json_t *copy = json_object(), *primitives = add_child(rewrite, copy, "primitives", json_array());
    bool good = primitives && copy_key(rewrite, copy, own_weights ? node : mesh, "weights");
    for (size_t i = 0; good && i < json_array_size(json_object_get(mesh, "primitives")); i++)
        good = copy_primitive(rewrite, primitives, json_array_get(json_object_get(mesh, "primitives"), i));
    if (!good || !json_array_size(primitives)) {
        json_decref(copy);
        return good;
    }
    return put(rewrite, to, "mesh", append(rewrite, rewrite->meshes, copy)) && copy_key(rewrite, to, node, "skin") &&
           (!is_shared || put(rewrite, rewrite->mesh_numbers, name, json_incref(json_object_get(to, "mesh"))));
}

/* Each node is named by its index. */
static json_t *add_node(Rewrite *rewrite)
{
    char name[32];
    snprintf(name, sizeof name, "%zu", json_array_size(rewrite->nodes));
    return add_child(rewrite, rewrite->nodes, NULL, json_pack("{ss}", "name", name));
}

/* Gives the nodes from `first` on their translations, rotations or scales. It adds them if they are not there yet. */
static bool place_instances(Rewrite *rewrite, size_t first, const json_t *index, const char *key, size_t width)
{
    size_t count;
    float *values = gltf_read(&rewrite->file, index, width, &count, rewrite->error);
    const size_t nodes = json_array_size(json_object_get(rewrite->file.root, "nodes"));
    bool good = values && (first + count - nodes <= MOST_INSTANCES ||
                           REFUSE(rewrite->error, "it has more than %d instances; simplify it", MOST_INSTANCES));
    for (size_t i = 0; good && i < count; i++) {
        if (first + i == json_array_size(rewrite->nodes)) add_node(rewrite);
        json_t *numbers = add_child(rewrite, json_array_get(rewrite->nodes, first + i), key, json_array());
        good = numbers;
        for (size_t k = i * width; good && k < (i + 1) * width; k++)
            good = isfinite(values[k]) ? add_child(rewrite, numbers, NULL, json_real(values[k])) != NULL
                                       : REFUSE(rewrite->error, "an instance's place is not a number (NaN)");
    }
    free(values);
    return good;
}

/* Each instance becomes a child that shows the mesh in the node's stead. */
static bool add_instances(Rewrite *rewrite, json_t *node, const json_t *attributes)
{
    static const char *const names[][2] = {
        {"TRANSLATION", "translation"}, {"ROTATION", "rotation"}, {"SCALE", "scale"}};
    const size_t first = json_array_size(rewrite->nodes);
    for (int i = 0; i < COUNT_OF(names); i++) {
        const json_t *index = json_object_get(attributes, names[i][0]);
        if (index && !place_instances(rewrite, first, index, names[i][1], i == 1 ? 4 : 3)) return false;
    }
    if (first == json_array_size(rewrite->nodes)) return true;
    json_t *own = json_object_get(node, "children");
    json_t *children = add_child(rewrite, node, "children", json_is_array(own) ? json_copy(own) : json_array());
    json_t *list =
        add_child(rewrite, rewrite->instances, json_string_value(json_object_get(node, "name")), json_array());
    for (size_t i = first; i < json_array_size(rewrite->nodes); i++) {
        json_t *instance = json_array_get(rewrite->nodes, i);
        if (!copy_key(rewrite, instance, node, "mesh") || !copy_key(rewrite, instance, node, "skin") ||
            !add_child(rewrite, list, NULL, json_integer((json_int_t)i)))
            return false;
    }
    json_object_del(node, "mesh");
    json_object_del(node, "skin");
    return json_array_extend(children, list) == 0 || OUT_OF_MEMORY(rewrite->error);
}

static bool copy_nodes(Rewrite *rewrite)
{
    static const char *const kept[] = {"children", "matrix", "translation", "rotation", "scale"};
    const json_t *nodes = json_object_get(rewrite->file.root, "nodes");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = add_node(rewrite);
        if (!node || !copy_mesh(rewrite, node, json_array_get(nodes, i))) return false;
        for (int k = 0; k < COUNT_OF(kept); k++)
            if (!copy_key(rewrite, node, json_array_get(nodes, i), kept[k])) return false;
        /* Assimp animates only what is stated, and a matrix that mirrors or is zero does not tell its rotation. */
        const bool has_rotation = json_object_get(node, "matrix") || json_object_get(node, "rotation");
        if (!has_rotation && !add_child(rewrite, node, "rotation", json_pack("[ffff]", 0.0, 0.0, 0.0, 1.0)))
            return false;
    }
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *attributes = json_object_get(gltf_extension(json_array_get(nodes, i), instancing), "attributes");
        if (attributes && !add_instances(rewrite, json_array_get(rewrite->nodes, i), attributes)) return false;
    }
    return true;
}

/* A skin without inverse bind matrices has identities. */
static bool copy_skin(Rewrite *rewrite, json_t *to, const json_t *skin)
{
    static const char key[] = "inverseBindMatrices";
    const size_t joints = json_array_size(json_object_get(skin, "joints"));
    if (!to || !copy_key(rewrite, to, skin, "joints")) return false;
    size_t count = joints + 1;
    const json_t *index = json_object_get(skin, key);
    float *matrices =
        index ? gltf_read(&rewrite->file, index, 16, &count, rewrite->error) : calloc(count, sizeof(mat4));
    if (!matrices) return !index && OUT_OF_MEMORY(rewrite->error);
    for (size_t i = 0; !index && i < 16 * count; i++) matrices[i] = i % 16 % 5 ? 0 : 1;
    return put(rewrite, to, key, add_accessor(rewrite, matrices, 16, count, GLTF_FLOAT)) &&
           (count >= joints || REFUSE(rewrite->error, "it is damaged: a skin has more joints than matrices"));
}

static bool copy_channel(Rewrite *rewrite, json_t *animation, const json_t *target, const json_t *sampler)
{
    const json_t *node = json_object_get(target, "node");
    const bool morphs = gltf_says(target, "path", "weights"), turns = gltf_says(target, "path", "rotation");
    if (!node || !(morphs || turns || gltf_says(target, "path", "translation") || gltf_says(target, "path", "scale")))
        return true;
    const size_t width = morphs ? 1 : turns ? 4 : 3;
    GltfTrack track;
    if (!gltf_item(&rewrite->file, "nodes", node, rewrite->error) ||
        !gltf_linear_track(&rewrite->file, sampler, width, &track, rewrite->error))
        return false;
    json_t *samplers = json_object_get(animation, "samplers"), *to = add_child(rewrite, samplers, NULL, json_object());
    const bool has_times = put(rewrite, to, "input", add_accessor(rewrite, track.times, 1, track.count, GLTF_FLOAT));
    bool good = put(rewrite, to, "output",
                    add_accessor(rewrite, track.values, width, track.count * track.width / width, GLTF_FLOAT)) &&
                has_times;
    char name[32];
    snprintf(name, sizeof name, "%lld", (long long)json_integer_value(node));
    const json_t *instances = morphs ? json_object_get(rewrite->instances, name) : NULL;
    for (size_t i = 0; good && i < (instances ? json_array_size(instances) : 1); i++)
        good = add_child(rewrite, json_object_get(animation, "channels"), NULL,
                         json_pack("{sI s{sO sO}}", "sampler", (json_int_t)json_array_size(samplers) - 1, "target",
                                   "node", instances ? json_array_get(instances, i) : node, "path",
                                   json_object_get(target, "path")));
    return good;
}

/* An animation that moves nothing, such as one of materials, is left out. */
static bool copy_animation(Rewrite *rewrite, const json_t *animation)
{
    json_t *to = add_child(rewrite, rewrite->animations, NULL, json_pack("{s[] s[]}", "samplers", "channels"));
    bool good = to && copy_key(rewrite, to, animation, "name");
    const json_t *channels = json_object_get(animation, "channels"), *samplers = json_object_get(animation, "samplers");
    for (size_t i = 0; good && i < json_array_size(channels); i++) {
        const json_t *channel = json_array_get(channels, i);
        good = copy_channel(rewrite, to, json_object_get(channel, "target"),
                            json_array_get(samplers, (size_t)json_integer_value(json_object_get(channel, "sampler"))));
    }
    if (good && !json_array_size(json_object_get(to, "channels")))
        json_array_remove(rewrite->animations, json_array_size(rewrite->animations) - 1);
    return good;
}

static bool copy_all(Rewrite *rewrite, json_t *root)
{
    const json_t *from = rewrite->file.root, *skins = json_object_get(from, "skins");
    const json_t *animations = json_object_get(from, "animations");
    bool good = check_extensions(from, rewrite->error) && copy_key(rewrite, root, from, "scene") &&
                copy_key(rewrite, root, from, "scenes") && copy_nodes(rewrite);
    if (good && !json_array_size(rewrite->meshes)) return model_refuse_faceless(rewrite->error);
    if (good && !json_array_size(json_object_get(from, "scenes")))
        return REFUSE(rewrite->error, "it has no scene to place its meshes in; export it again");
    for (size_t i = 0; good && i < json_array_size(skins); i++)
        good = copy_skin(rewrite, add_child(rewrite, json_object_get(root, "skins"), NULL, json_object()),
                         json_array_get(skins, i));
    for (size_t i = 0; good && i < json_array_size(animations); i++)
        good = copy_animation(rewrite, json_array_get(animations, i));
    return good &&
           add_child(rewrite, root, "buffers", json_pack("[{sI}]", "byteLength", (json_int_t)rewrite->data.length));
}

/* A header, then the chunks of JSON and of data, each with its length and type. */
static char *pack_glb(const json_t *root, const Text *data, size_t *size, Error *error)
{
    char *json = json_dumps(root, JSON_COMPACT);
    const uint32_t length = json ? (uint32_t)strlen(json) : 0, padded = (length + 3) / 4 * 4;
    Text glb = {.failed = !json || data->failed};
    *size = 28 + padded + data->length;
    const uint32_t header[] = {0x46546C67, 2, (uint32_t)*size, padded, 0x4E4F534A},
                   chunk[] = {(uint32_t)data->length, 0x004E4942};
    text_add(&glb, (const char *)header, sizeof header);
    text_add(&glb, json ? json : "", length);
    text_add(&glb, "   ", padded - length);
    text_add(&glb, (const char *)chunk, sizeof chunk);
    text_add(&glb, data->chars ? data->chars : "", data->length);
    free(json);
    return text_finish(&glb, error);
}

bool gltf_simplify(const char *path, char **bytes, size_t *size, Model *model, Error *error)
{
    json_t *root = json_pack("{s{ss} s[s] s[] s[] s[] s[] s[] s[] s[]}", "asset", "version", "2.0", "extensionsUsed",
                             draco, "accessors", "bufferViews", "meshes", "nodes", "animations", "skins", "materials");
    Rewrite rewrite = {.accessors = json_object_get(root, "accessors"),
                       .views = json_object_get(root, "bufferViews"),
                       .meshes = json_object_get(root, "meshes"),
                       .nodes = json_object_get(root, "nodes"),
                       .animations = json_object_get(root, "animations"),
                       .materials = json_object_get(root, "materials"),
                       .accessor_numbers = json_object(),
                       .mesh_numbers = json_object(),
                       .instances = json_object(),
                       .error = error};
    char *simple = NULL;
    const bool good =
        gltf_open(&rewrite.file, path, *bytes, *size, error) &&
        (!rewrite.file.root || (copy_all(&rewrite, root) && (simple = pack_glb(root, &rewrite.data, size, error))));
    if (good) gltf_read_materials(&rewrite.file, model);
    gltf_close(&rewrite.file);
    json_t *const owned[] = {root, rewrite.accessor_numbers, rewrite.mesh_numbers, rewrite.instances};
    for (int i = 0; i < COUNT_OF(owned); i++) json_decref(owned[i]);
    free(rewrite.data.chars);
    free(*bytes);
    *bytes = simple;
    return good;
}
