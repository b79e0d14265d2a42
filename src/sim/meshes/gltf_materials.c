#include "sim/meshes/gltf_materials.h"

#include <stdlib.h>

static const json_t *base_texture(const json_t *material)
{
    return json_object_get(json_object_get(material, "pbrMetallicRoughness"), "baseColorTexture");
}

static void read_numbers(const json_t *list, float *numbers, size_t count)
{
    for (size_t i = 0; i < count && json_array_size(list) >= count; i++)
        numbers[i] = (float)json_number_value(json_array_get(list, i));
}

/* Copies the bytes of a texture's image, as they are in the file. */
static void read_image(GltfFile *file, const json_t *texture_info, ModelMaterial *material)
{
    Error ignored;
    const json_t *texture = gltf_item(file, "textures", json_object_get(texture_info, "index"), &ignored);
    const json_t *image = gltf_item(file, "images", json_object_get(texture, "source"), &ignored);
    const char *uri = json_string_value(json_object_get(image, "uri"));
    GltfBytes beside = {0};
    const GltfBytes *bytes = uri ? gltf_read_uri(file, uri, &beside, &ignored) ? &beside : NULL
                                 : gltf_view(file, json_object_get(image, "bufferView"), &ignored);
    material->image = bytes && bytes->size > 0 ? malloc(bytes->size) : NULL;
    if (material->image) memcpy(material->image, bytes->at, material->image_size = bytes->size);
    free(beside.owned);
}

void gltf_read_materials(GltfFile *file, Model *model)
{
    const json_t *materials = json_object_get(file->root, "materials");
    const size_t count = json_array_size(materials);
    model->materials = count > 0 && count <= MOST_MATERIALS ? calloc(count, sizeof *model->materials) : NULL;
    size_t image_bytes = 0;
    for (size_t i = 0; model->materials && i < count; i++) {
        const json_t *from = json_array_get(materials, i), *texture = base_texture(from);
        const json_t *transform = gltf_extension(texture, "KHR_texture_transform");
        ModelMaterial *material = &model->materials[model->material_count++];
        *material = (ModelMaterial){.colour = {1, 1, 1}, .scale = {1, 1}};
        read_numbers(json_object_get(json_object_get(from, "pbrMetallicRoughness"), "baseColorFactor"),
                     material->colour, 3);
        read_numbers(json_object_get(transform, "offset"), material->offset, 2);
        read_numbers(json_object_get(transform, "scale"), material->scale, 2);
        material->rotation = (float)json_number_value(json_object_get(transform, "rotation"));
        if (texture && image_bytes < MOST_IMAGE_BYTES) read_image(file, texture, material);
        image_bytes += material->image_size;
    }
}

int gltf_texture_set(const GltfFile *file, const json_t *primitive)
{
    Error ignored;
    const json_t *material = gltf_item(file, "materials", json_object_get(primitive, "material"), &ignored);
    return (int)(json_integer_value(json_object_get(base_texture(material), "texCoord")) & 255);
}
