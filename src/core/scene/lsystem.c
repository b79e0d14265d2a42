#include "core/scene/lsystem.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { SYMBOLS = 128 };

typedef struct {
    char axiom[AXIOM_SIZE], rules[RULES_SIZE];
    const char *productions[SYMBOLS]; /* each symbol's production; NULL if it has no rule */
    size_t longest;                   /* the length of the longest generation */
} Grammar;

/* Removes spaces, and replaces the arrows, dashes and separators that books and editors use by = - and a comma. */
static bool tidy(const char *text, char *plain, Error *error)
{
    static const char *const signs[][2] = {{"→", "="}, {"->", "="}, {":", "="}, {"−", "-"},      {"–", "-"},
                                           {";", ","}, {" ", ""},   {"\t", ""}, {"\xc2\xa0", ""}};
    while (*text) {
        int sign = 0;
        while (sign < COUNT_OF(signs) && strncmp(text, signs[sign][0], strlen(signs[sign][0])) != 0) sign++;
        if (sign < COUNT_OF(signs)) {
            plain = stpcpy(plain, signs[sign][1]);
            text += strlen(signs[sign][0]);
        } else if (*text > ' ' && *text <= '~') {
            *plain++ = *text++;
        } else {
            return REFUSE(error, "symbols are ASCII letters and signs, but \"%s\" starts with another", text);
        }
    }
    *plain = '\0';
    return true;
}

static bool check_word(const char *word, Error *error)
{
    if (strpbrk(word, "=,")) return REFUSE(error, "\"%s\" holds a rule; `rules` has those, parted by commas", word);
    int open = 0;
    for (const char *at = word; *at && open >= 0; at++) open += (*at == '[') - (*at == ']');
    return open == 0 || REFUSE(error, "the brackets of \"%s\" do not match", word);
}

static bool read_rules(Grammar *grammar, Error *error)
{
    for (char *rest = grammar->rules; rest;) {
        const char *rule = strsep(&rest, ",");
        if (!*rule) continue;
        const unsigned char symbol = (unsigned char)rule[0];
        if (!isalnum(symbol) || rule[1] != '=')
            return REFUSE(error, "a rule is one letter, \"=\" and what it becomes, as in F = FF; not \"%s\"", rule);
        if (grammar->productions[symbol]) return REFUSE(error, "%c has two rules; keep one", symbol);
        if (!check_word(grammar->productions[symbol] = rule + 2, error)) return false;
    }
    return true;
}

static void count_in(const char *word, double times, double counts[SYMBOLS])
{
    for (; *word; word++) counts[(unsigned char)*word] += times;
}

static bool measure(Grammar *grammar, int depth, Error *error)
{
    double counts[SYMBOLS] = {0};
    count_in(grammar->axiom, 1, counts);
    grammar->longest = strlen(grammar->axiom);
    for (int generation = 1; generation <= depth; generation++) {
        double next[SYMBOLS] = {0}, length = 0;
        for (int symbol = 1; symbol < SYMBOLS; symbol++) {
            const char itself[2] = {(char)symbol, '\0'};
            count_in(grammar->productions[symbol] ? grammar->productions[symbol] : itself, counts[symbol], next);
        }
        for (int symbol = 0; symbol < SYMBOLS; symbol++) length += counts[symbol] = next[symbol];
        if (length > MAX_SYMBOLS)
            return REFUSE(error, "the L-system has %.0f symbols at depth %d, and may have %d; use depth %d or less",
                          length, generation, MAX_SYMBOLS, generation - 1);
        grammar->longest = (size_t)fmax((double)grammar->longest, length);
    }
    return counts['F'] + counts['G'] > 0 ||
           REFUSE(error, "the L-system draws nothing at depth %d: only F and G draw stems", depth);
}

static bool read_grammar(const PlantSettings *plant, Grammar *grammar, const char **key, Error *error)
{
    *grammar = (Grammar){0};
    *key = "axiom";
    if (!tidy(plant->axiom, grammar->axiom, error) || !check_word(grammar->axiom, error)) return false;
    *key = "rules";
    if (!tidy(plant->rules, grammar->rules, error) || !read_rules(grammar, error)) return false;
    *key = "depth";
    return measure(grammar, plant->depth, error);
}

bool lsystem_check(const PlantSettings *plant, const char **key, Error *error)
{
    Grammar grammar;
    return read_grammar(plant, &grammar, key, error);
}

static void rewrite(const Grammar *grammar, const char *from, char *to)
{
    for (; *from; from++) {
        const char *word = grammar->productions[(unsigned char)*from];
        if (word)
            to = stpcpy(to, word);
        else
            *to++ = *from;
    }
    *to = '\0';
}

char *lsystem_grow(const PlantSettings *plant, Error *error)
{
    Grammar grammar;
    const char *key;
    if (!read_grammar(plant, &grammar, &key, error)) return NULL;
    char *words[2] = {calloc(grammar.longest + 1, 1), calloc(grammar.longest + 1, 1)};
    if (!words[0] || !words[1]) {
        free(words[0]);
        free(words[1]);
        OUT_OF_MEMORY(error);
        return NULL;
    }
    memcpy(words[0], grammar.axiom, strlen(grammar.axiom) + 1);
    char *grown = words[0], *spare = words[1];
    for (int done = 0; done < plant->depth; done++) {
        char *next = spare;
        rewrite(&grammar, grown, next);
        spare = grown;
        grown = next;
    }
    free(spare);
    return grown;
}
