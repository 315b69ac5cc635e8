/* Writes a case back as text: whole, or as its differences from another. */
#include <stdlib.h>
#include <string.h>

#include "burble/case/value.h"

/* A new string; null if the case has no such value or it has no effect. */
static char *shown_value(const Case *self, Slot slot)
{
    if (slot.section >= case_section_count(self, slot.group)) return NULL;
    if (!slot_has_effect(self, slot)) return NULL;
    const bool has_default = slot.key->fallback != NULL;
    const bool is_choice = slot.key->type == KEY_WORD || slot.key->type == KEY_LOGICAL;
    if (is_choice && !has_default && !slot_given(self, slot)->origin) return NULL;
    return value_format(slot.key, slot_member(self, slot));
}

char *case_format(const Case *self)
{
    Writer out = {0};
    FOR_EACH_SLOT (slot, self) {
        const Group *group = slot.group;
        const char *line_start = group->max_repeats ? " " : "\n    ";
        if (slot.key == group->keys) writer_printf(&out, "&%s", group->name);
        char *value = shown_value(self, slot);
        if (value) writer_printf(&out, "%s%s = %s,", line_start, slot.key->name, value);
        free(value);
        if (slot.key == &group->keys[group->key_count - 1])
            writer_printf(&out, "%c/\n", *line_start);
    }
    return out.text;
}

static void write_change(const Case *before, const Case *after, Slot slot, Writer *out)
{
    char *old_value = shown_value(before, slot), *new_value = shown_value(after, slot);
    const char *from = old_value ? old_value : "(not set)",
               *to = new_value ? new_value : "(not set)";
    if (strcmp(from, to) != 0) writer_printf(out, "%s: %s -> %s\n", slot_name(slot).text, from, to);
    free(old_value);
    free(new_value);
}

char *case_changes(const Case *before, const Case *after)
{
    Writer out = {0};
    FOR_EACH_SLOT (slot, before)
        write_change(before, after, slot, &out);
    FOR_EACH_SLOT (slot, after)
        if (slot.section >= case_section_count(before, slot.group))
            write_change(before, after, slot, &out);
    return out.text;
}
