/* What the fuzzers share. Each one's seeds are text, or come from its own LLVMFuzzerInitialize. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "io/net/peer_message.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size); // NOLINT(readability-identifier-naming)
int LLVMFuzzerInitialize(int *count, char ***words);           // NOLINT(readability-identifier-naming)

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), abort()))

/* Writes a seed into the corpus folder, which is the last word of the command line. */
static inline void add_seed(char **words, const char *name, Text bytes)
{
    char path[4096];
    Error ignored;
    while (words[1]) words++;
    snprintf(path, sizeof path, "%s/%s", *words, name);
    file_write(path, "", 0, bytes.chars, bytes.length, &ignored);
    free(bytes.chars);
}

/* Cuts a stream into packets as a channel does. Each gets memory of its own, so that reading past it shows. */
static inline void unpack_stream(const uint8_t *bytes, size_t size, size_t (*measure)(const uint8_t *, size_t),
                                 bool (*unpack)(const uint8_t *, size_t, PeerMessage *), PeerMessage *all)
{
    PeerMessage one = {0};
    for (size_t have = 0, wanted; (wanted = measure(bytes, have)) && wanted <= size;) {
        REQUIRE(wanted >= have);
        if (wanted > have) {
            have = wanted;
            continue;
        }
        uint8_t *packet = memcpy(malloc(have), bytes, have);
        if (unpack(packet, have, &one)) peer_message_move(&one, all);
        free(packet);
        bytes += have, size -= have, have = 0;
    }
    peer_message_free(&one);
}
