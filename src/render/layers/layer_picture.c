/* A picture file. */
#include <stdlib.h>

#include "core/base/gradient.h"
#include "core/base/srgb.h"
#include "io/video/image.h"
#include "render/layers/layer_kind.h"

/* A picture with more texels than this to a pixel, along an axis, would shimmer without mipmaps. */
static const double most_texels_in_pixel = 1.5;

/* Multiplies the colours by alpha in linear light, so that filtering takes no colour from transparent pixels. */
static void premultiply(Picture *picture)
{
    uint8_t products[255][256];
    bool is_known[255] = {false};
    for (uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        const int alpha = pixel[3];
        if (alpha == 255) continue;
        for (int level = 0; !is_known[alpha] && level < 256; level++)
            products[alpha][level] = (uint8_t)lround(255 * linear_to_srgb(srgb_to_linear(level / 255.0) * alpha / 255));
        is_known[alpha] = true;
        for (int k = 0; k < 3; k++) pixel[k] = products[alpha][pixel[k]];
    }
}

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    Texture *texture = &layers->own[index];
    int *covered = layers->drawn_for[index];
    if (texture->name && (!covered[0] || (covered[0] == input->width && covered[1] == input->height))) return true;
    Picture picture;
    bool is_drawn;
    if (!image_read_to_cover(input->view->scene->layers[index].picture, input->width, input->height, &picture,
                             &is_drawn, error)) {
        covered[0] = 0;
        return texture->name; /* an SVG that has gone since is kept as it is */
    }
    covered[0] = is_drawn ? input->width : 0;
    covered[1] = input->height;
    premultiply(&picture);
    const bool uploaded = texture_take_picture(texture, &picture, error);
    free(picture.rgba);
    if (uploaded && !is_drawn && picture.width > most_texels_in_pixel * input->width) texture_generate_mipmaps(texture);
    return uploaded;
}

const LayerKind layer_picture = {"PICTURE", update, NULL};
