#include "core/scene/cut_values.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/scene/blend.h"
#include "core/scene/control_keys.h"
#include "core/scene/key_list.h"

enum { MOST_COMMENTS = 4 }; /* that may follow the whole value on its line */

/* A guess at the value that was meant. */
typedef struct {
    const Entries *entries;
    const SceneEntry *entry;
    const Parameter *parameter;
    int dimensions;
    char *text;     /* the value, and some of its comment */
    bool is_quoted; /* must be written in quotes */
} Guess;

/* Rewrites the guess's text as it should have been written. Returns whether the guess is convincing. */
typedef bool Mend(Guess *guess);

static const char *after_space(const char *text)
{
    return text + strspn(text, " \t");
}

/* People set a comment apart with spaces. "one; two", "We are #1", "# 1" and ";)" are parts of a sentence. */
static bool continues_sentence(const SceneEntry *entry)
{
    const char *mark = after_space(entry->comment), *words = after_space(mark + 1);
    if (!*words || (*entry->value && (mark - entry->comment > 1 || *entry->comment == '\t'))) return false;
    if (*mark == '#') return (words == mark + 1 && *words != '#') || !words[strspn(words, "0123456789!. ")];
    if (mark == entry->comment) return *entry->value != '\0';
    return mark[1] == ')' || strncmp(mark, ";-)", 3) == 0;
}

/* Replaces one character of `text` and the spaces round it, and returns what follows. `text` has room for that. */
static char *replace_mark(const char *text, char *mark, const char *by)
{
    const char *rest = after_space(mark + 1);
    while (mark > text && mark[-1] == ' ') mark--;
    memmove(mark + strlen(by), rest, strlen(rest) + 1);
    return mempcpy(mark, by, strlen(by));
}

static void replace_semicolons(char *text, const char *by)
{
    for (char *at = text; (at = strchr(at, ';'));) at = replace_mark(text, at, by);
}

static bool comment_starts_with_number(const SceneEntry *entry)
{
    const char *start = *entry->comment ? after_space(after_space(entry->comment) + 1) : "";
    return (*start && strchr("0123456789+-.(|", *start)) || strncmp(start, "−", strlen("−")) == 0;
}

/* A number in a comment is often just an earlier value, so the semicolon must stand as between numbers. */
static bool mend_numbers(Guess *guess)
{
    const bool has_commas = with_decimal_points(guess->text) && strchr(guess->entry->value, ',');
    Error unfit;
    replace_semicolons(guess->text, " ");
    return comment_starts_with_number(guess->entry) && (has_commas || *guess->entry->comment == ';') &&
           blend_fits(guess->parameter, guess->text, guess->dimensions, &unfit);
}

static bool mend_list(Guess *guess)
{
    Error unfit;
    Path path;
    replace_semicolons(guess->text, " | ");
    if (*guess->entry->comment != ';' && strchr(guess->entry->value, '|')) return false;
    return guess->parameter->type == TYPE_GRADIENT
               ? blend_fits(guess->parameter, guess->text, guess->dimensions, &unfit)
               : path_parse(guess->text, guess->dimensions, &path, &unfit);
}

/* A rule is one symbol, an arrow or its like, and symbols. A comment has words of small letters. */
static bool mend_rules(Guess *guess)
{
    const char *rule = after_space(after_space(guess->text + strlen(guess->entry->value)) + 1);
    const char *arrow = *rule ? after_space(rule + 1) : rule;
    const bool is_rule = isalnum((unsigned char)*rule) && (*arrow == '=' || *arrow == ':' ||
                                                           strncmp(arrow, "->", 2) == 0 || strncmp(arrow, "→", 3) == 0);
    int run = 0;
    for (const char *at = rule; *at && run < 3; at++) run = islower((unsigned char)*at) ? run + 1 : 0;
    replace_semicolons(guess->text, ", ");
    return is_rule && run < 3;
}

static bool mend_file(Guess *guess)
{
    char path[2 * PATH_SIZE];
    entries_join_path(guess->entries, guess->entry, guess->text, path, sizeof path);
    guess->is_quoted = true;
    return file_exists(path);
}

/* A sentence is taken up to where a comment is set apart. */
static bool mend_sentence(Guess *guess)
{
    const char *more = after_space(guess->text + strlen(guess->entry->value)) + 1;
    guess->is_quoted = true;
    return continues_sentence(guess->entry) && !strstr(more, " ; ") && !strstr(more, " # ");
}

/* Whether the semicolon or comma at `mark` separates two keys. In a text, "open, 10:30" starts no key. */
static bool separates_keys(const char *mark, bool holds_texts)
{
    const char *key = after_space(mark + 1), *colon = key + strcspn(key, ";:");
    if (*mark != ';' && (*mark != ',' || !holds_texts || key == mark + 1)) return false;
    if (!isdigit((unsigned char)*key) || *colon != ':' || !key_list_starts_key(key)) return false;
    return !holds_texts || !isdigit((unsigned char)colon[1]) || colon[strcspn(colon, " ") - 1] == ':';
}

static bool mend_keys(Guess *guess)
{
    const bool holds_texts = guess->parameter->type >= TYPE_PATH;
    KeyList read, meant;
    Error unfit;
    char value[KEY_VALUE_SIZE];
    if (!holds_texts && !comment_starts_with_number(guess->entry)) return false;
    for (char *at = guess->text; (at = strpbrk(at, ";,"));)
        at = separates_keys(at, holds_texts) ? replace_mark(guess->text, at, " | ") : at + 1;
    if (!holds_texts && strchr(guess->text, ';')) with_decimal_points(guess->text);
    if (!holds_texts) replace_semicolons(guess->text, guess->parameter->type == TYPE_GRADIENT ? " | " : " ");
    if (!key_list_cut(guess->entry->value, holds_texts, &read, &unfit) ||
        !key_list_cut(guess->text, holds_texts, &meant, &unfit))
        return false;
    for (int i = 0; i < meant.count; i++)
        if (!blend_fits(guess->parameter, key_list_value(&meant, i, value), guess->dimensions, &unfit)) return false;
    guess->is_quoted = strpbrk(guess->text, ";#") != NULL;
    if (strstr(guess->text, " ; ") || strstr(guess->text, " # ")) return false; /* a shorter guess lacks that comment */
    return meant.count > read.count || (*guess->entry->comment && continues_sentence(guess->entry));
}

static void tell(const Guess *guess, Error *doubt)
{
    Text spelling = {0};
    if (guess->is_quoted)
        parameter_print(&spelling, &(Parameter){.type = TYPE_TEXT}, guess->text);
    else
        text_print(&spelling, "%s", guess->text);
    const SceneEntry *entry = guess->entry;
    const char *comment = after_space(entry->comment), *right = spelling.failed ? "" : spelling.chars;
    const char *more = spelling.length > 900 ? " ..." : "";
    if (*comment && strlen(guess->text) > strlen(entry->value))
        REFUSE(doubt,
               "\"%.200s\" is a comment, so the value is \"%.400s\". If it belongs to the value, write %s = %.900s%s",
               comment, entry->value, entry->key, right, more);
    else
        REFUSE(doubt, "only a bar separates keys. For more keys, write %s = %.900s%s", entry->key, right, more);
    free(spelling.chars);
}

/* Tries the whole line first, and then leaves out one trailing comment after another. */
static bool try_guesses(Guess guess, Mend *mend, Error *doubt)
{
    const char *value = guess.entry->value, *comment = guess.entry->comment;
    size_t kept = strlen(comment);
    guess.text = malloc(3 * (strlen(value) + kept) + 1); /* a semicolon may become three bytes */
    bool found = false;
    for (int tries = 0; guess.text && !found && tries <= MOST_COMMENTS; tries++) {
        while (kept > 0 && strchr(" \t;#", comment[kept - 1])) kept--;
        if (kept == 0 && mend != mend_keys) break;
        *(char *)mempcpy(stpcpy(guess.text, value), comment, kept) = '\0';
        found = mend(&guess) && strcmp(guess.text, value) != 0;
        if (kept == 0) break;
        while (kept > 0 && !strchr(";#", comment[kept - 1])) kept--;
    }
    if (found) tell(&guess, doubt);
    free(guess.text);
    return found;
}

bool value_is_cut(const Entries *entries, const SceneEntry *entry, const Parameter *parameter, int dimensions,
                  Error *doubt)
{
    const Guess guess = {entries, entry, parameter, dimensions, .text = NULL};
    const ParameterType type = parameter->type;
    const bool is_named = strcmp(parameter->name, "animation") == 0 || type == TYPE_FONT;
    if (!*entry->comment || type <= TYPE_SWITCH) return false;
    if (type < TYPE_GRADIENT) return try_guesses(guess, mend_numbers, doubt);
    if (type == TYPE_GRADIENT || strcmp(parameter->name, "path") == 0) return try_guesses(guess, mend_list, doubt);
    if (strcmp(parameter->name, "rules") == 0) return try_guesses(guess, mend_rules, doubt);
    if (type_may_name_file(type) && try_guesses(guess, mend_file, doubt)) return true;
    const bool is_numbered =
        *after_space(entry->comment) == '#' && isdigit((unsigned char)after_space(entry->comment)[1]);
    return (strcmp(parameter->name, "text") == 0 || (is_named && is_numbered)) &&
           try_guesses(guess, mend_sentence, doubt);
}

bool keys_are_cut(const SceneEntry *entry, const Parameter *parameter, int dimensions, Error *doubt)
{
    return try_guesses((Guess){NULL, entry, parameter, dimensions, .text = NULL}, mend_keys, doubt);
}
