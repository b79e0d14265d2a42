#include "core/base/spelling.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/synonyms.h"

enum { LONGEST_WORD = 63 };

/* Remoteness. A synonym has its row's number, which is less than all of these. */
enum { EDIT = 1000, MISTYPED_SYNONYM = 3 * EDIT / 2, PART_OF_COMPOUND = 7 * EDIT / 4 };

static int folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter == '_' || letter == ' ' ? '-' : letter;
}

static bool starts_with(const char *text, const char *start)
{
    while (*start && folded(*text) == *start) {
        text++;
        start++;
    }
    return !*start;
}

/* The words agree in the `agreed` bytes before *a and *b, and differ there. Steps past that if it is only the
 * difference between British and American spelling. */
static bool skip_dialect(const char **a, const char **b, size_t agreed)
{
    static const char *const dialects[][3] = {
        {"colo", "ur", "r"}, {"cent", "re", "er"}, {"gr", "ey", "ay"}, {"updra", "ught", "ft"}};
    for (int i = 0; agreed >= 2 && i < 2 * COUNT_OF(dialects); i++) {
        const char *stem = dialects[i / 2][0], *in_a = dialects[i / 2][1 + i % 2], *in_b = dialects[i / 2][2 - i % 2];
        if (!starts_with(*a, in_a) || !starts_with(*b, in_b)) continue;
        if (agreed < strlen(stem) || !starts_with(*a - strlen(stem), stem)) continue;
        *a += strlen(in_a);
        *b += strlen(in_b);
        return true;
    }
    return false;
}

bool same_word(const char *a, const char *b)
{
    for (const char *start = a; *a && *b;) {
        if (folded(*a) == folded(*b)) {
            a++;
            b++;
        } else if (!skip_dialect(&a, &b, (size_t)(a - start))) {
            return false;
        }
    }
    return !*a && !*b;
}

/* The Damerau-Levenshtein distance, in its restricted form: insertions, deletions, substitutions and swaps of
 * neighbours. */
static int edit_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = min_int(min_int(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) && folded(a[i - 2]) == folded(b[j - 1]))
                cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

/* Copies the word at *list and steps past it. Returns false at the list's end. */
static bool next_word(const char **list, const char *separators, char word[LONGEST_WORD + 1])
{
    *list += strspn(*list, separators);
    const size_t length = strcspn(*list, separators);
    *(char *)mempcpy(word, *list, length < LONGEST_WORD ? length : LONGEST_WORD) = '\0';
    *list += length;
    return length > 0;
}

/* Whether `word` is one part of `typed`, as in initial_velocity. */
static bool is_part_of(const char *typed, const char *word)
{
    char part[LONGEST_WORD + 1];
    while (next_word(&typed, "-_ .", part))
        if (strlen(part) > 2 && same_word(part, word)) return true;
    return false;
}

const char *next_meaning(const char *typed, int *row)
{
    char other[LONGEST_WORD + 1];
    for (; synonyms[*row].word; ++*row)
        for (const char *others = synonyms[*row].others; next_word(&others, " ", other);)
            if (same_word(typed, other)) return synonyms[(*row)++].word;
    return NULL;
}

static int remoteness_in_meaning(const char *typed, const char *word)
{
    int least = is_part_of(typed, word) ? PART_OF_COMPOUND : LONGEST_WORD * EDIT;
    char other[LONGEST_WORD + 1];
    for (int row = 0; synonyms[row].word; row++) {
        if (strcmp(word, synonyms[row].word) != 0) continue;
        for (const char *others = synonyms[row].others; next_word(&others, " ", other);) {
            if (same_word(typed, other)) return 1 + row;
            if (strlen(other) > 4 && edit_distance(typed, other) == 1) least = min_int(least, MISTYPED_SYNONYM + row);
            if (is_part_of(typed, other)) least = min_int(least, PART_OF_COMPOUND + 1 + row);
        }
    }
    return least;
}

void spelling_offer(Spelling *spelling, const char *word)
{
    int distance = edit_distance(spelling->typed, word);
    const bool shortened = strlen(spelling->typed) >= 3 && strcasestr(word, spelling->typed);
    if (shortened) distance = min_int(distance, 2);
    const int remoteness =
        same_word(spelling->typed, word) ? 0 : min_int(EDIT * distance, remoteness_in_meaning(spelling->typed, word));
    spelling->distance = spelling->nearest ? min_int(spelling->distance, distance) : distance;
    if (spelling->nearest && remoteness >= spelling->remoteness) return;
    spelling->nearest = word;
    spelling->remoteness = remoteness;
}

bool spelling_is_close(const Spelling *spelling)
{
    if (!spelling->nearest) return false;
    const int length = (int)strnlen(spelling->typed, LONGEST_WORD);
    const bool shortened = length >= 3 && strcasestr(spelling->nearest, spelling->typed);
    return shortened || spelling->remoteness < 2 * EDIT || spelling->remoteness <= length / 3 * EDIT;
}

bool spelling_is_meant(const Spelling *spelling)
{
    return spelling->nearest && spelling->remoteness < EDIT;
}
