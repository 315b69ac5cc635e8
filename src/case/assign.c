/* Stores the assignments of a case file and of --set in a case. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/memory.h"
#include "burble/base/text.h"
#include "burble/case/path.h"
#include "burble/case/stages.h"
#include "burble/case/value.h"

static const char digits[] = "0123456789";

/* Where an assignment goes, and where it comes from. */
typedef struct {
    Slot slot;
    const char *origin;
    bool is_override;
} Target;

/* Without the null values at the end. */
static int used_value_count(const Assignment *assignment)
{
    int count = assignment->value_count;
    while (count > 0 && !assignment->values[count - 1].text)
        count--;
    return count;
}

/* Whether value `v` and the one before it read like the halves of 0,5 or 1,3e6. */
static bool may_be_decimals(const Assignment *assignment, int v)
{
    const NamelistValue *before = &assignment->values[v - 1], *value = &assignment->values[v];
    if (!value->follows_bare_comma || !before->text || !value->text) return false;
    const char *whole = before->text + strspn(before->text, "+-");
    return !whole[strspn(whole, digits)] && isdigit((unsigned char)*value->text) &&
           !strchr(value->text, '.');
}

/* Whether the values read like the parts of 1,000,000. */
static bool may_be_thousands(const Assignment *assignment)
{
    const int count = used_value_count(assignment);
    for (int v = 1; v < count; v++)
        if (!may_be_decimals(assignment, v) || strlen(assignment->values[v].text) != 3 ||
            strspn(assignment->values[v].text, digits) != 3)
            return false;
    return count > 1 && assignment->values[0].text[0] != '0';
}

static Status refuse_thousands(const Key *key, const Assignment *assignment, Error *error)
{
    const int count = used_value_count(assignment);
    error_format(error, "too many values; with no thousands separator, write ");
    for (int v = 0; v < count; v++)
        error_append(error, "%.32s", assignment->values[v].text);
    if (count == 2 && key->type == KEY_REAL)
        error_append(error, "; for a decimal comma, write %.32s.%s", assignment->values[0].text,
                     assignment->values[1].text);
    return STATUS_BAD_INPUT;
}

static Status refuse_surplus(const Key *key, const Assignment *assignment, int room, Error *error)
{
    const NamelistValue *values = assignment->values;
    const int count = used_value_count(assignment);
    const bool is_number = key->type == KEY_REAL || key->type == KEY_INTEGER;
    if (is_number && room == 1 && may_be_thousands(assignment))
        return refuse_thousands(key, assignment, error);
    for (int v = 1; v < count && key->type == KEY_REAL; v++)
        REQUIRE(!may_be_decimals(assignment, v), error,
                "too many values; if %.32s,%.32s has a decimal comma, write %.32s.%.32s (and use "
                "no thousands separator)",
                values[v - 1].text, values[v].text, values[v - 1].text, values[v].text);
    if (room == 1)
        error_format(error, "it takes one value, not %d", count);
    else
        error_format(error, "it takes at most %d values here, not %d", room, count);
    const NamelistValue *surplus = &values[room];
    if (key_is_text(key) && !values[0].is_quoted)
        error_append(error, "; put text in quotes");
    else if (surplus->text && !surplus->is_quoted && isalpha((unsigned char)*surplus->text))
        error_append(error, "; is an '=' missing after '%.64s', or a / before it?", surplus->text);
    return STATUS_BAD_INPUT;
}

/* In "1,5, 2" both readings fit the key, and only the blanks hint at a decimal comma. */
static void warn_of_decimal_comma(Target target, const Assignment *assignment, const Log *log)
{
    const NamelistValue *values = assignment->values;
    if (target.slot.key->type != KEY_REAL) return;
    int suspect = 0;
    bool has_blanks = false;
    for (int v = 1; v < used_value_count(assignment); v++) {
        has_blanks = has_blanks || !values[v].follows_bare_comma;
        if (may_be_decimals(assignment, v) && strcmp(values[v].text, "0") != 0) suspect = v;
    }
    if (suspect && has_blanks)
        log_warning(log, "%s: %s: %s,%s is read as two values, not as a decimal comma",
                    target.origin, slot_name(target.slot).text, values[suspect - 1].text,
                    values[suspect].text);
}

/* A new string; null for a null value. Fortran pads with blanks, so they count only in a title. */
static char *prepared_text(const Case *self, Target target, const char *text)
{
    const KeyType type = target.slot.key->type;
    if (!text) return NULL;
    char *copy = type == KEY_PATH ? memory_printf("%s", text) : text_printable(text);
    if (type == KEY_TEXT) return copy;
    for (size_t length = strlen(copy); length > 0 && copy[length - 1] == ' '; length--)
        copy[length - 1] = '\0';
    const bool opens_as_typed = target.is_override && access(copy, F_OK) == 0;
    if (*copy && (type != KEY_PATH || opens_as_typed)) return copy;
    char *path = *copy ? path_beside(self->path, copy) : NULL;
    free(copy);
    return path;
}

static Status store_element(Case *self, Target target, int element, const char *text, Error *error)
{
    Given *given = slot_given(self, target.slot);
    REQUIRE(target.is_override || !(given->elements >> element & 1), error,
            "the key is repeated; it was given before at %s", given->origin);
    TRY(value_parse(target.slot.key, slot_member(self, target.slot), element, text, error));
    free(given->origin);
    given->origin = memory_printf("%s", target.origin);
    given->is_override = target.is_override;
    given->elements |= 1U << element;
    return STATUS_OK;
}

static Status store_values(Case *self, Target target, const Assignment *assignment, Error *error)
{
    const Key *key = target.slot.key;
    const int max_values = key_max_values(key),
              first = assignment->first ? assignment->first - 1 : 0;
    REQUIRE(!assignment->first || max_values > 1, error,
            "it is not a list, so it takes no subscript");
    REQUIRE(first < max_values && assignment->last <= max_values, error,
            "its subscripts are 1 to %d", max_values);
    const int stride = assignment->stride ? assignment->stride : 1;
    const int room = ((assignment->last ? assignment->last : max_values) - 1 - first) / stride + 1;
    const int count = used_value_count(assignment);
    if (count > room) return refuse_surplus(key, assignment, room, error);

    Given *given = slot_given(self, target.slot);
    given->is_piecewise |= assignment->first > 0 || count < assignment->value_count;
    for (int v = 0; v < count; v++) {
        char *text = prepared_text(self, target, assignment->values[v].text);
        given->is_piecewise |= !text;
        const Status status =
            text ? store_element(self, target, first + v * stride, text, error) : STATUS_OK;
        free(text);
        TRY(status);
    }
    return STATUS_OK;
}

static Status assign_key(Case *self, Slot slot, const Assignment *assignment, const char *origin,
                         const Log *log, Error *error)
{
    TRY(key_find(slot.group, assignment->name, &slot.key, error));
    const Target target = {slot, origin, false};
    const Status status = store_values(self, target, assignment, error);
    if (status == STATUS_OK)
        warn_of_decimal_comma(target, assignment, log);
    else
        error_prepend(error, "%s.%s: ", slot.group->name, slot.key->name);
    return status;
}

/* A group that is not repeatable may still be written in parts. */
static Status open_section(Case *self, const char *name, const char *origin, Slot *slot,
                           Error *error)
{
    TRY(group_find(name, &slot->group, error));
    if (slot->group->max_repeats) TRY(case_add_section(self, slot->group, origin, error));
    slot->section = case_section_count(self, slot->group) - 1;
    Section *section = case_section(self, slot->group, slot->section);
    if (!section->origin) section->origin = memory_printf("%s", origin);
    return STATUS_OK;
}

static Status assign_group(Case *self, const NamelistGroup *group, const Log *log, Error *error)
{
    Slot slot = {0};
    char *origin = memory_printf("%s:%d", self->path, group->line);
    Status status = open_section(self, group->name, origin, &slot, error);
    for (int a = 0; a < group->assignment_count && status == STATUS_OK; a++) {
        free(origin);
        origin = memory_printf("%s:%d", self->path, group->assignments[a].line);
        status = assign_key(self, slot, &group->assignments[a], origin, log, error);
    }
    if (status != STATUS_OK) error_prepend(error, "%s: ", origin);
    free(origin);
    return status;
}

/* The word that starts at `at`, cut to fit. */
static SlotName word_at(const char *at)
{
    SlotName word = {""};
    for (size_t c = 0; c + 1 < sizeof word.text && (isalnum((unsigned char)at[c]) || at[c] == '_');
         c++)
        word.text[c] = at[c];
    return word;
}

static bool is_any_key(const char *name)
{
    for (int g = 0; g < case_group_count; g++)
        if (key_named(&case_groups[g], name)) return true;
    return false;
}

static const char *after_word(const char *at)
{
    at += strlen(word_at(at).text);
    return at + strspn(at, " \t");
}

/* Whether the text starts like "flow mach". */
static bool starts_like_group(const char *at)
{
    const Group *group = group_named(word_at(at).text);
    return group && key_named(group, word_at(after_word(at)).text);
}

static bool hides_group(const char *text)
{
    for (const char *mark = strpbrk(text, "&$"); mark; mark = strpbrk(mark + 1, "&$"))
        if (starts_like_group(mark + 1)) return true;
    return false;
}

/* Prose between groups is welcome, but a setting there would be ignored silently. */
static Status check_remark(const Case *self, Remark remark, const Log *log, Error *error)
{
    const char *start = remark.text + strspn(remark.text, "& \t"), *rest = after_word(start);
    const char *slash = strrchr(rest, '/');
    const bool is_closed = slash && !slash[1 + strspn(slash + 1, " \t")];
    REQUIRE(!(starts_like_group(start) && is_closed), error,
            "%s:%d: a group must start with &%s, with no blank after the &", self->path,
            remark.line, word_at(start).text);
    const bool is_setting = is_any_key(word_at(start).text) && (*rest == '=' || *rest == '(');
    if (is_setting || is_closed || starts_like_group(start) || hides_group(start))
        log_warning(log,
                    "%s:%d: this text is outside any group and has no effect; a group starts its "
                    "line with &, and a comment starts with !",
                    self->path, remark.line);
    return STATUS_OK;
}

Status case_assign_file(Case *self, const Namelist *namelist, const Log *log, Error *error)
{
    for (int g = 0; g < namelist->group_count; g++)
        TRY(assign_group(self, &namelist->groups[g], log, error));
    for (int r = 0; r < namelist->remark_count; r++)
        TRY(check_remark(self, namelist->remarks[r], log, error));
    return STATUS_OK;
}

/* `number` counts a repeatable group's occurrences from 1, and may be null. */
static Status choose_section(Case *self, const char *number, Slot *slot, Error *error)
{
    const char *name = slot->group->name;
    const int count = case_section_count(self, slot->group);
    REQUIRE(!number || slot->group->max_repeats, error,
            "&%s is not repeatable, so it takes no number", name);
    REQUIRE(number || count <= 1, error,
            "the case has %d &%s groups; say which, as in %s.2.%s, or add one as %s.%d.%s", count,
            name, name, slot->key->name, name, count + 1, slot->key->name);
    const long chosen = number ? strtol(number, NULL, 10) : 1;
    REQUIRE(chosen >= 1 && chosen <= count + 1, error,
            "the case has %d &%s groups, counted from 1; the next is %s.%d", count, name, name,
            count + 1);
    slot->section = (int)chosen - 1;
    return chosen > count ? case_add_section(self, slot->group, "--set", error) : STATUS_OK;
}

/* `name` is "group.key" or "group.2.key", and is cut up in the process. */
static Status find_slot(Case *self, char *name, Assignment *assignment, Slot *slot, Error *error)
{
    char *key = strchr(name, '.');
    if (!key) {
        error_format(error, "write it as group.key=value");
        for (int g = 0; g < case_group_count; g++)
            if (key_named(&case_groups[g], name))
                error_append(error, "; did you mean %s.%s?", case_groups[g].name, name);
        const char *meant = key_meant_by(name, NULL);
        if (meant) error_append(error, "; did you mean %s?", meant);
        return STATUS_BAD_INPUT;
    }
    *key++ = '\0';
    const size_t length = strspn(key, digits);
    const char *number = length > 0 && key[length] == '.' ? key : NULL;
    TRY(group_find(name + strspn(name, " &"), &slot->group, error));
    TRY(assignment_parse_name(assignment, number ? key + length + 1 : key, error));
    TRY(key_find(slot->group, assignment->name, &slot->key, error));
    REQUIRE(!assignment->first || slot->key->type != KEY_WORDS, error, "give the whole list");
    return choose_section(self, number, slot, error);
}

/* The shell has usually taken the quotes, so text is the whole of what was typed. */
static Status parse_override(const Key *key, const char *text, Assignment *assignment, Error *error)
{
    text += strspn(text, " ");
    REQUIRE(*text, error, "the value is missing");
    char *bare = namelist_unquote(text);
    if (key_is_text(key)) {
        APPEND(assignment->values, assignment->value_count, (NamelistValue){.text = bare});
        return STATUS_OK;
    }
    const Status status = assignment_parse_values(assignment, bare, error);
    free(bare);
    return status;
}

static Status apply_override(Case *self, char *override, Assignment *assignment, const Log *log,
                             Error *error)
{
    char *equals = strchr(override, '=');
    REQUIRE(equals, error, "write it as group.key=value");
    *equals = '\0';
    Target target = {.origin = "--set", .is_override = true};
    TRY(find_slot(self, override, assignment, &target.slot, error));
    TRY(parse_override(target.slot.key, equals + 1, assignment, error));
    REQUIRE(used_value_count(assignment) > 0, error, "the value is missing");
    if (!assignment->first) slot_clear(self, target.slot);
    TRY(store_values(self, target, assignment, error));
    warn_of_decimal_comma(target, assignment, log);
    return STATUS_OK;
}

Status case_assign_override(Case *self, const char *override, const Log *log, Error *error)
{
    char *copy = memory_printf("%s", override);
    Assignment assignment = {0};
    const Status status = apply_override(self, copy, &assignment, log, error);
    if (status != STATUS_OK) error_prepend(error, "--set %.200s: ", override);
    assignment_release(&assignment);
    free(copy);
    return status;
}
