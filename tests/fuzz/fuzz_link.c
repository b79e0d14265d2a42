#include <zstd.h>

#include "fuzz/fuzz.h"
#include "io/net/link.h"
#include "io/net/message.h"

enum { HEAD = 32, AT_PACKED = 8 };

int LLVMFuzzerInitialize(int *count, char ***words)
{
    float values[12] = {0.5F};
    Text bytes = {0};
    link_pack(&bytes, &(LinkUpdate){{2, 2, (uint8_t *)values}, true, {2, {3, 2, 1}, 2, values}, .stroke_count = 1});
    Text plain = {0};
    char body[256];
    text_add(&plain, bytes.chars, HEAD);
    text_add(&plain, body, ZSTD_decompress(body, sizeof body, bytes.chars + HEAD, bytes.length - HEAD));
    add_seed(*words, "packed", bytes);
    add_seed(*words, "plain", plain);
    return 0;
}

/* Each input is tried as it is, and again with its body compressed, which chance would seldom get right. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    PeerMessage parcel = {0};
    unpack_stream(bytes, size, link_packet_size, link_unpack, &parcel);
    if (size >= HEAD) {
        uint8_t *packet = memcpy(malloc(HEAD + ZSTD_compressBound(size)), bytes, HEAD);
        const size_t packed = ZSTD_compress(packet + HEAD, ZSTD_compressBound(size), bytes + HEAD, size - HEAD, 1);
        write_word(packet + AT_PACKED, (uint32_t)packed, false);
        unpack_stream(packet, HEAD + packed, link_packet_size, link_unpack, &parcel);
        free(packet);
    }
    for (int i = 0; i < parcel.stroke_count; i++)
        REQUIRE(parcel.strokes[i].tool <= TOOL_POUR && parcel.strokes[i].seconds >= 0);
    peer_message_free(&parcel);
    return 0;
}
