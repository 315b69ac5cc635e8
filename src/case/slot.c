/* Finds groups and keys by name, and their members in a case. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "burble/base/memory.h"
#include "burble/base/spelling.h"
#include "burble/case/keys.h"
#include "burble/case/value.h"

const Group *group_named(const char *name)
{
    for (int g = 0; g < case_group_count; g++)
        if (strcasecmp(name, case_groups[g].name) == 0) return &case_groups[g];
    return NULL;
}

const Key *key_named(const Group *group, const char *name)
{
    for (int k = 0; k < group->key_count; k++)
        if (strcasecmp(name, group->keys[k].name) == 0) return &group->keys[k];
    return NULL;
}

Status group_find(const char *name, const Group **group, Error *error)
{
    *group = group_named(name);
    if (*group) return STATUS_OK;
    Spelling spelling = {.typed = name};
    for (int g = 0; g < case_group_count; g++)
        spelling_consider(&spelling, case_groups[g].name);
    error_format(error, "unknown group &%.64s; ", name);
    if (spelling_is_close(&spelling)) error_append(error, "did you mean &%s? ", spelling.nearest);
    error_append(error, "%che groups are", spelling_is_close(&spelling) ? 'T' : 't');
    for (int g = 0; g < case_group_count; g++)
        error_append(error, "%s &%s", g ? "," : "", case_groups[g].name);
    return STATUS_BAD_INPUT;
}

static Spelling nearest_key(const Group *group, const char *name)
{
    Spelling spelling = {.typed = name};
    for (int k = 0; k < group->key_count; k++)
        spelling_consider(&spelling, group->keys[k].name);
    return spelling;
}

/* What other solvers call a key. */
static const struct {
    const char *key, *names;
} synonyms[] = {
    {"flow.alpha", " aoa alfa angle angle_of_attack incidence attack "},
    {"flow.beta", " sideslip sideslip_angle yaw angle_of_yaw "},
    {"flow.mach", " m ma minf m_inf xmach fsmach mach_number "},
    {"flow.reynolds", " re rey reue re_number reynolds_number "},
    {"flow.speed", " velocity u v uinf u_inf vinf v_inf airspeed freestream_velocity "},
    {"flow.temperature", " t tinf t_inf freestream_temperature "},
    {"flow.pressure", " p pinf p_inf freestream_pressure "},
    {"flow.length_unit", " chord diameter reynolds_length "},
    {"flow.prandtl", " pr "},
    {"grid.file", " mesh mesh_file mesh_filename grid_file filename "},
    {"turbulence.model", " turb_model turbulence_model kind_turb_model ivisc "},
    {"time.dt", " time_step timestep delta_t deltat dtphys step_size "},
    {"time.steps",
     " max_iter iter iterations max_iterations niter nsteps max_steps ncyc time_iter "},
    {"time.subiterations", " inner_iter inner_iterations nsubit subiters "},
    {"time.end_time", " max_time final_time t_end tend tmax t_final stop_time "},
    {"time.residual_drop", " convergence conv_residual_minval stopping_tolerance "},
    {"reference.area", " sref ref_area area_reference "},
    {"reference.length", " cref lref ref_length chord "},
    {"reference.moment_center", " xmc xref moment_centre ref_origin_moment_x "},
};

static bool is_in_group(const char *key, const Group *group)
{
    return group && slot_named(key).group == group;
}

const char *key_meant_by(const char *name, const Group *group)
{
    char word[72];
    snprintf(word, sizeof word, " %.64s ", name);
    const char *meant = NULL;
    for (int s = 0; s < COUNT_OF(synonyms); s++)
        if (strstr(synonyms[s].names, word) && (!meant || is_in_group(synonyms[s].key, group)))
            meant = synonyms[s].key;
    return meant;
}

static bool suggest_owners(const char *name, Error *error)
{
    int owners = 0;
    for (int g = 0; g < case_group_count; g++)
        if (key_named(&case_groups[g], name))
            error_append(error, "%s &%s", owners++ ? " or" : "that key belongs in",
                         case_groups[g].name);
    return owners > 0;
}

static void suggest_spelling(const Group *group, const char *name, Error *error)
{
    const Spelling own = nearest_key(group, name);
    if (spelling_is_close(&own)) {
        error_append(error, "did you mean '%s'?", own.nearest);
        return;
    }
    const Group *owner = case_groups;
    for (const Group *other = case_groups; other < case_groups + case_group_count; other++)
        if (nearest_key(other, name).cost < nearest_key(owner, name).cost) owner = other;
    const Spelling elsewhere = nearest_key(owner, name);
    if (spelling_is_close(&elsewhere)) {
        error_append(error, "did you mean '%s' in &%s?", elsewhere.nearest, owner->name);
        return;
    }
    error_append(error, "the nearest is '%s', and 'burble keys %s' lists them all", own.nearest,
                 group->name);
}

Status key_find(const Group *group, const char *name, const Key **key, Error *error)
{
    *key = key_named(group, name);
    if (*key) return STATUS_OK;
    error_format(error, "unknown key '%.64s' in &%s; ", name, group->name);
    const char *meant = key_meant_by(name, group);
    if (meant && is_in_group(meant, group))
        error_append(error, "did you mean '%s'?", slot_named(meant).key->name);
    else if (suggest_owners(name, error))
        return STATUS_BAD_INPUT;
    else if (meant)
        error_append(error, "did you mean '%s' in &%s?", slot_named(meant).key->name,
                     slot_named(meant).group->name);
    else
        suggest_spelling(group, name, error);
    return STATUS_BAD_INPUT;
}

static CaseSource *source_of(const Case *self, const Group *group)
{
    return &self->source[group - case_groups];
}

int case_section_count(const Case *self, const Group *group)
{
    return source_of(self, group)->section_count;
}

Section *case_section(const Case *self, const Group *group, int section)
{
    return &source_of(self, group)->sections[section];
}

static char *struct_of(const Case *self, const Group *group, int section)
{
    char *member = (char *)self + group->offset, *list = NULL;
    if (!group->max_repeats) return member;
    memcpy((void *)&list, member, sizeof list);
    return list + (size_t)section * group->size;
}

Case case_create(const char *path)
{
    Case self = {.path = memory_printf("%s", path), .source = NEW(CaseSource, case_group_count)};
    for (int g = 0; g < case_group_count; g++)
        if (!case_groups[g].max_repeats)
            APPEND(self.source[g].sections, self.source[g].section_count,
                   (Section){.given = NEW(Given, case_groups[g].key_count)});
    return self;
}

Status case_add_section(Case *self, const Group *group, const char *origin, Error *error)
{
    CaseSource *source = source_of(self, group);
    const int section = source->section_count;
    REQUIRE(section < group->max_repeats, error, "more than %d &%s groups, which is the limit",
            group->max_repeats, group->name);
    void *list = section ? struct_of(self, group, 0) : NULL;
    list = memory_make_room(list, (size_t)section, group->size);
    memcpy((char *)self + group->offset, (void *)&list, sizeof list);
    char **added = (char **)memset(struct_of(self, group, section), 0, group->size);
    *added = memory_printf("%s", origin);
    APPEND(source->sections, source->section_count,
           (Section){*added, NEW(Given, group->key_count)});
    memcpy((char *)self + group->count_offset, &source->section_count, sizeof(int));
    return STATUS_OK;
}

void case_remove_boundary(Case *self, int index)
{
    const Group *group = group_named("boundary");
    CaseSource *source = &self->source[group - case_groups];
    for (int k = 0; k < group->key_count; k++)
        slot_clear(self, (Slot){group, index, &group->keys[k]});
    free(source->sections[index].origin);
    free(source->sections[index].given);
    self->boundary_count = --source->section_count;
    for (int b = index; b < self->boundary_count; b++) {
        source->sections[b] = source->sections[b + 1];
        self->boundaries[b] = self->boundaries[b + 1];
    }
    if (self->boundary_count > 0) return;
    free(self->boundaries);
    self->boundaries = NULL;
}

void case_release(Case *self)
{
    if (!self->source) return;
    FOR_EACH_SLOT (slot, self)
        slot_clear(self, slot);
    for (int g = 0; g < case_group_count; g++) {
        const CaseSource *source = &self->source[g];
        for (int s = 0; s < source->section_count; s++) {
            free(source->sections[s].origin);
            free(source->sections[s].given);
        }
        if (case_groups[g].max_repeats && source->section_count)
            free(struct_of(self, &case_groups[g], 0));
        free(source->sections);
    }
    free(self->source);
    free(self->path);
    *self = (Case){0};
}

Slot slot_named(const char *name)
{
    SlotName group_name;
    const int length = (int)strcspn(name, ".");
    snprintf(group_name.text, sizeof group_name.text, "%.*s", length, name);
    const Group *group = group_named(group_name.text);
    assert(group && !group->max_repeats && name[length]);
    const Key *key = key_named(group, name + length + 1);
    assert(key);
    return (Slot){group, 0, key};
}

SlotName slot_name(Slot slot)
{
    SlotName name;
    if (slot.group->max_repeats)
        snprintf(name.text, sizeof name.text, "%s.%d.%s", slot.group->name, slot.section + 1,
                 slot.key->name);
    else
        snprintf(name.text, sizeof name.text, "%s.%s", slot.group->name, slot.key->name);
    return name;
}

void *slot_member(const Case *self, Slot slot)
{
    return struct_of(self, slot.group, slot.section) + slot.key->offset;
}

Given *slot_given(const Case *self, Slot slot)
{
    return &case_section(self, slot.group, slot.section)->given[slot.key - slot.group->keys];
}

const char *slot_origin(const Case *self, Slot slot)
{
    const char *of_key = slot_given(self, slot)->origin;
    const char *of_group = case_section(self, slot.group, slot.section)->origin;
    if (of_key) return of_key;
    return of_group ? of_group : self->path;
}

bool slot_has_effect(const Case *self, Slot slot)
{
    const Condition *when = slot.key->when;
    if (!when) return true;
    if (when->holds_for) return when->holds_for(&self->samples[slot.section]);
    return when->holds ? when->holds(self) : when->holds_on(&self->boundaries[slot.section]);
}

void slot_clear(Case *self, Slot slot)
{
    Given *given = slot_given(self, slot);
    free(given->origin);
    *given = (Given){0};
    value_clear(slot.key, slot_member(self, slot));
}

bool slot_advance(const Case *self, Slot *slot)
{
    if (slot->group && ++slot->key < slot->group->keys + slot->group->key_count) return true;
    *slot =
        slot->group ? (Slot){slot->group, slot->section + 1, NULL} : (Slot){.group = case_groups};
    while (slot->section == case_section_count(self, slot->group)) {
        if (++slot->group == case_groups + case_group_count) return false;
        slot->section = 0;
    }
    slot->key = slot->group->keys;
    return true;
}

bool case_has(const Case *self, const char *key)
{
    return slot_given(self, slot_named(key))->origin != NULL;
}

const char *case_origin(const Case *self, const char *key)
{
    const char *origin = slot_given(self, slot_named(key))->origin;
    return origin ? origin : self->path;
}
