#include "burble/march/joints.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/dense.h"
#include "burble/base/memory.h"
#include "burble/mesh/ghosts.h"

/* A line with joints at both ends passes a change from one to the other, a joint a pass. */
enum { PASSES_FOR_CHAINS = 4 };

/* One line's end that meets another's. */
typedef struct {
    int piece;
    LinePlace place;
    Index own, other; /* in the fields below, where i is 0 at a line's start and 1 at its end */
    /* From the two sides' mismatches to the change that this side has still to see. */
    double solution[MOST_UNKNOWNS][2 * MOST_UNKNOWNS];
} Joint;

struct Joints {
    const Mesh *mesh;
    const LineSystem *systems;
    int unknowns, passes;
    Joint *list; /* by piece, then batch */
    int count;
    Halo *halo;
    Field *responses; /* the matrix from a change beyond an end to the change of the end cell */
    Field *ends;      /* the end cell's change; then how much of the other's it has seen */
};

static int compare_joints(const void *first, const void *second)
{
    const Joint *a = first, *b = second;
    return a->piece != b->piece ? a->piece - b->piece : a->place.batch - b->place.batch;
}

/* Adds a joint if the copy brings the end of another line to just beyond this `end` of one of the
 * piece's own. Periodic ends are left apart: they are not thin. */
static void add_joint(Joints *joints, HaloCopy copy, const CopyPlacement *placement, int end,
                      HaloCopy **copies)
{
    const Piece *piece = &joints->mesh->pieces[copy.ghosts.field];
    const Index line = index_of(0, copy.ghosts.first.j, copy.ghosts.first.k);
    const int beyond = end ? piece->size.i : -1, along = beyond - copy.ghosts.first.i;
    if (!box_contains(box_of_size(piece->size), line) || along < 0 || along >= copy.ghosts.length)
        return;
    if (copy.source.axis != 0 || vec3_norm(placement->shift) > 0) return;

    const Joint joint = {.piece = copy.ghosts.field,
                         .place = batches_place(&joints->systems[copy.ghosts.field].batches, line),
                         .own = index_moved(line, 0, end),
                         .other = index_moved(line, 0, end ? 2 : -1)};
    copy.ghosts.first = joint.other;
    copy.source.first.i = (end ? 1 : -1) * copy.source.step < 0;
    copy.ghosts.length = copy.source.length = 1;
    int copy_count = joints->count;
    APPEND(*copies, copy_count, copy);
    APPEND(joints->list, joints->count, joint);
}

static Field *end_fields_create(const Mesh *mesh, int variables)
{
    Field *fields = NEW(Field, mesh->piece_count + 1); /* a rank may have no piece */
    for (int p = 0; p < mesh->piece_count; p++)
        fields[p] = field_create((FieldShape){
            index_of(2, mesh->pieces[p].size.j, mesh->pieces[p].size.k), .variables = variables});
    return fields;
}

/* 0 without joints, 1 if no piece has them at both ends, else PASSES_FOR_CHAINS. */
static int passes_needed(const Joints *joints)
{
    double passes = joints->count > 0;
    for (int n = 1; n < joints->count; n++)
        if (joints->list[n].piece == joints->list[n - 1].piece &&
            joints->list[n].own.i != joints->list[n - 1].own.i)
            passes = PASSES_FOR_CHAINS;
    comm_max(joints->mesh->comm, &passes, 1);
    return (int)passes;
}

Joints *joints_create(const Flow *flow, const LineSystem *systems)
{
    const Mesh *mesh = flow->mesh;
    Joints *joints = NEW(Joints, 1);
    *joints = (Joints){mesh, systems, .unknowns = line_row_of(flow->equations, mesh->dims)};
    joints->list = NEW(Joint, 0); /* never null, though a rank may have none */
    HaloCopy *copies = NULL;
    for (size_t c = 0; c < mesh->ghosts->copy_count; c++)
        for (int end = 0; end < 2; end++)
            add_joint(joints, mesh->ghosts->copies[c], &mesh->ghosts->placements[c], end, &copies);
    qsort(joints->list, (size_t)joints->count, sizeof(Joint), compare_joints);
    joints->passes = passes_needed(joints);
    if (joints->passes == 0) {
        free(copies);
        joints_release(joints);
        return NULL;
    }
    joints->halo = halo_create(mesh->comm, copies, (size_t)joints->count);
    joints->responses = end_fields_create(mesh, joints->unknowns * joints->unknowns);
    joints->ends = end_fields_create(mesh, 2 * joints->unknowns);
    free(copies);
    return joints;
}

void joints_release(Joints *joints)
{
    if (!joints) return;
    halo_release(joints->halo);
    mesh_release_fields(joints->mesh, joints->responses);
    mesh_release_fields(joints->mesh, joints->ends);
    free(joints->list);
    free(joints);
}

/* The joint after the last one that shares this one's batch. */
static Joint *next_batch(const Joints *joints, Joint *joint)
{
    Joint *next = joint;
    while (next < joints->list + joints->count && compare_joints(joint, next) == 0)
        next++;
    return next;
}

static double end_value(const LineSystem *system, const Lanes *line, const Joint *joint,
                        int unknown)
{
    const int cell = joint->own.i * (system->length - 1);
    return line[cell * system->unknowns + unknown][joint->place.lane];
}

static void measure_responses(const Joints *joints, const Joint *first, const Joint *last, int end)
{
    const LineSystem *system = &joints->systems[first->piece];
    const int n = joints->unknowns;
    for (int column = 0; column < n; column++) {
        LineEnds beyond = {0};
        beyond.change[end][column] = lanes_of(1);
        const Lanes *response = NULL;
        for (const Joint *joint = first; joint < last; joint++) {
            if (joint->own.i != end) continue;
            if (!response) response = line_system_respond(system, first->place.batch, &beyond);
            for (int row = 0; row < n; row++)
                *field_at(&joints->responses[joint->piece], row * n + column, joint->own) =
                    end_value(system, response, joint, row);
        }
    }
}

/* With T and T' the two responses, and m and m' the changes that each side has not yet seen, this
 * side must see x = m + T' (m' + T x). */
static void solve_joint(const Joints *joints, Joint *joint)
{
    const Field *responses = &joints->responses[joint->piece];
    const int n = joints->unknowns, width = 3 * n;
    double rows[MOST_UNKNOWNS * 3 * MOST_UNKNOWNS] = {0};
    for (int row = 0; row < n; row++) {
        rows[row * width + row] = rows[row * width + n + row] = 1;
        for (int middle = 0; middle < n; middle++) {
            const double other = *field_at(responses, row * n + middle, joint->other);
            rows[row * width + 2 * n + middle] = other;
            for (int column = 0; column < n; column++)
                rows[row * width + column] -=
                    other * *field_at(responses, middle * n + column, joint->own);
        }
    }
    dense_solve(rows, n, width);
    for (int row = 0; row < n; row++)
        memcpy(joint->solution[row], rows + row * width + n, 2 * (size_t)n * sizeof(double));
}

void joints_factor(Joints *joints)
{
    if (!joints) return;
    Joint *const stop = joints->list + joints->count;
    for (Joint *first = joints->list; first < stop; first = next_batch(joints, first))
        for (int end = 0; end < 2; end++)
            measure_responses(joints, first, next_batch(joints, first), end);
    halo_exchange(joints->halo, joints->responses);
    for (Joint *joint = joints->list; joint < stop; joint++)
        solve_joint(joints, joint);
}

static void publish_end(const Joints *joints, const Joint *joint, bool first_pass)
{
    const LineSystem *system = &joints->systems[joint->piece];
    const Lanes *change = batch_part(system, system->change, joint->place.batch, system->unknowns);
    for (int unknown = 0; unknown < joints->unknowns; unknown++) {
        *field_at(&joints->ends[joint->piece], unknown, joint->own) =
            end_value(system, change, joint, unknown);
        if (first_pass)
            *field_at(&joints->ends[joint->piece], joints->unknowns + unknown, joint->own) = 0;
    }
}

static void find_unseen_change(const Joints *joints, const Joint *joint, LineEnds *beyond)
{
    const Field *ends = &joints->ends[joint->piece];
    const int n = joints->unknowns;
    double mismatch[2 * MOST_UNKNOWNS];
    for (int unknown = 0; unknown < n; unknown++) {
        mismatch[unknown] =
            *field_at(ends, unknown, joint->other) - *field_at(ends, n + unknown, joint->own);
        mismatch[n + unknown] =
            *field_at(ends, unknown, joint->own) - *field_at(ends, n + unknown, joint->other);
    }
    for (int row = 0; row < n; row++) {
        double unseen = 0;
        for (int column = 0; column < 2 * n; column++)
            unseen += joint->solution[row][column] * mismatch[column];
        beyond->change[joint->own.i][row][joint->place.lane] = (float)unseen;
        *field_at(ends, n + row, joint->own) += unseen;
    }
}

void joints_correct(Joints *joints)
{
    for (int pass = 0; joints && pass < joints->passes; pass++) {
        Joint *const stop = joints->list + joints->count;
        for (const Joint *joint = joints->list; joint < stop; joint++)
            publish_end(joints, joint, pass == 0);
        halo_exchange(joints->halo, joints->ends);
        for (Joint *first = joints->list; first < stop; first = next_batch(joints, first)) {
            LineEnds beyond = {0};
            const Joint *last = next_batch(joints, first);
            for (const Joint *joint = first; joint < last; joint++)
                find_unseen_change(joints, joint, &beyond);
            line_system_add_response(&joints->systems[first->piece], first->place.batch, &beyond);
        }
    }
}
