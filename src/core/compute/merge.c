#include "core/compute/merge.h"

#include <stdlib.h>
#include <string.h>

static uint32_t *read_words(Compute *compute, cl_mem buffer, size_t bytes)
{
    uint32_t *words = calloc(bytes, 1);
    if (words) compute_read(compute, buffer, 0, bytes, words);
    if (!words) compute_note(compute, CL_OUT_OF_HOST_MEMORY, "sharing a buffer");
    return words;
}

void merge_buffer(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes, Merging merging)
{
    uint32_t *words = communicator && bytes ? read_words(compute, buffer, bytes) : NULL;
    if (!words) return;
    communicator_merge(communicator, words, bytes, merging);
    compute_write(compute, buffer, 0, bytes, words);
    free(words);
}

void broadcast_buffer(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes)
{
    uint32_t *words = communicator && bytes ? read_words(compute, buffer, bytes) : NULL;
    if (!words) return;
    if (!communicator_is_root(communicator)) memset(words, 0, bytes);
    communicator_merge(communicator, words, bytes, MERGE_BITS);
    compute_write(compute, buffer, 0, bytes, words);
    free(words);
}

Changes changes_begin(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes)
{
    return (Changes){communicator, compute, buffer, bytes,
                     communicator && bytes ? read_words(compute, buffer, bytes) : NULL};
}

void changes_merge(Changes changes)
{
    uint32_t *words = changes.before ? read_words(changes.compute, changes.buffer, changes.bytes) : NULL;
    if (words) {
        /* Each rank contributes the bits that it has flipped. */
        const size_t count = changes.bytes / sizeof *words;
        for (size_t i = 0; i < count; i++) words[i] ^= changes.before[i];
        communicator_merge(changes.communicator, words, changes.bytes, MERGE_BITS);
        for (size_t i = 0; i < count; i++) words[i] ^= changes.before[i];
        compute_write(changes.compute, changes.buffer, 0, changes.bytes, words);
    }
    free(words);
    free(changes.before);
}
