#include "app/cli/redact.h"

#include <ctype.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/numbers.h"

typedef struct {
    const char *text;
    size_t length;
} Secret;

static Secret secret_before(const char *text, const char *ends)
{
    return (Secret){text, text ? strcspn(text, ends) : 0};
}

/* A name counts only as a whole word, or a user called "al" would lose half of every text. */
static size_t secret_length(const char *at, const Secret *secrets, int count)
{
    size_t longest = 0;
    for (const Secret *secret = secrets; secret < secrets + count; secret++)
        if (secret->length > 1 && secret->length > longest && strncmp(at, secret->text, secret->length) == 0 &&
            !isalnum((unsigned char)at[secret->length]))
            longest = secret->length;
    return longest;
}

static size_t uuid_length(const char *at)
{
    static const char pattern[] = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    for (size_t i = 0; pattern[i]; i++)
        if (pattern[i] == 'x' ? !isxdigit((unsigned char)at[i]) : at[i] != '-') return 0;
    return strlen(pattern);
}

static size_t path_length(const char *at)
{
    return strcspn(at, " \t\n\"'`:,)");
}

static bool is_system_path(const char *at)
{
    static const char *const folders[] = {"/usr/", "/lib/", "/dev/", "/sys/", "/etc/"};
    for (int i = 0; i < COUNT_OF(folders); i++)
        if (strncmp(at, folders[i], strlen(folders[i])) == 0) return true;
    return false;
}

void redact(Text *to, const char *text)
{
    char host[HOST_NAME_MAX + 1] = "", folder[PATH_MAX];
    gethostname(host, sizeof host - 1);
    const struct passwd *user = getpwuid(getuid());
    const Secret secrets[] = {
        secret_before(host, ""),
        secret_before(host, "."),
        secret_before(getenv("USER"), ""),
        secret_before(getenv("SUDO_USER"), ""),
        secret_before(user ? user->pw_name : NULL, ""),
        secret_before(user ? user->pw_gecos : NULL, ","),
        secret_before(getenv("HOME"), ""), /* these two may hold spaces, at which any other path ends */
        secret_before(getcwd(folder, sizeof folder), ""),
    };
    for (const char *at = text; *at;) {
        const bool starts_word = at == text || !isalnum((unsigned char)at[-1]);
        size_t hidden = starts_word ? secret_length(at, secrets, COUNT_OF(secrets)) : 0;
        const bool starts_path = *at == '/' && (at == text || strchr(" \t\n\"'`=(:<[", at[-1]));
        if (*at == '/' && (hidden || (starts_path && path_length(at) > 1 && !is_system_path(at))))
            hidden += path_length(at + hidden);
        if (!hidden) hidden = uuid_length(at);
        if (hidden)
            text_print(to, "[removed]");
        else
            text_add(to, at, 1);
        at += hidden ? hidden : 1;
    }
}
