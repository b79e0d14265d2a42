#include "app/remote/requests.h"
#include "fuzz/fuzz.h"
#include "io/net/jitter.h"

int LLVMFuzzerInitialize(int *count, char ***words)
{
    static const char message[] = "JMMP\0\0\0\x1c\0\0\0\x1c\0\0\0\1sview.bloom\0f\x3f\x80\0\0\0\0";
    float values[24] = {0.5F};
    Text bytes = {0};
    text_add(&bytes, message, sizeof message);
    jitter_pack_field(&bytes, &(Field){2, {3, 2, 1}, 2, values}, 0);
    jitter_pack_picture(&bytes, &(Picture){2, 2, (uint8_t *)values}, 0);
    add_seed(*words, "stream", bytes);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static Requests requests;
    PeerMessage parcel = {0};
    requests.setting_count = requests.splat_count = requests.query_count = requests.cue_count =
        requests.complaint_count = 0;
    unpack_stream(bytes, size, jitter_packet_size, jitter_unpack, &parcel);
    jitter_read_messages(&parcel, requests_add_message, &requests);
    peer_message_free(&parcel);
    return 0;
}
