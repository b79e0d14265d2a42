#include "io/video/stream_address.h"

#include "io/video/ffmpeg.h"

bool stream_address_check(const char *address, Error *error)
{
    ffmpeg_start();
    const char *protocol = avio_find_protocol_name(address);
    if (protocol && strcmp(protocol, "file") == 0) return REFUSE(error, "give a file by its name, without \"file://\"");
    return protocol || strncmp(address, "rtsp", 4) == 0 ||
           REFUSE(error, "FFmpeg knows no protocol \"%.*s\"; `ffmpeg -protocols` lists them",
                  (int)strcspn(address, ":"), address);
}

void stream_address_shown(const char *address, char shown[SHOWN_ADDRESS_SIZE])
{
    char scheme[16], host[96];
    int port;
    av_url_split(scheme, sizeof scheme, NULL, 0, host, sizeof host, &port, NULL, 0, address);
    snprintf(shown, SHOWN_ADDRESS_SIZE, port >= 0 ? "%s://%s:%d" : "%s://%s", scheme, host, port);
}
