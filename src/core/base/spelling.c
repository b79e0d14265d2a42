#include "core/base/spelling.h"

#include <string.h>

#include "core/base/numbers.h"

enum { LONGEST_WORD = 63 };

static int folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter == '_' || letter == ' ' ? '-' : letter;
}

bool same_word(const char *a, const char *b)
{
    while (*a && folded(*a) == folded(*b)) {
        a++;
        b++;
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

void spelling_offer(Spelling *spelling, const char *word)
{
    int distance = edit_distance(spelling->typed, word);
    const bool shortened = strlen(spelling->typed) >= 3 && strcasestr(word, spelling->typed);
    if (shortened) distance = min_int(distance, 2);
    if (spelling->nearest && distance >= spelling->distance) return;
    spelling->nearest = word;
    spelling->distance = distance;
}
