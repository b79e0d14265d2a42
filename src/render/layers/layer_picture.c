/* A picture file. */
#include <stdlib.h>

#include "io/video/image.h"
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    Texture *texture = &layers->own[index];
    if (texture->name) return true;
    Picture picture;
    if (!image_read(input->view->scene->layers[index].picture, &picture, error)) return false;
    const bool uploaded = texture_take_picture(texture, &picture, error);
    free(picture.rgba);
    if (uploaded && picture.width > input->width * 3 / 2) { /* a photograph would shimmer with aliasing */
        glGenerateMipmap(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    }
    return uploaded;
}

const LayerKind layer_picture = {"PICTURE", update, NULL};
