#include "burble/grid/boundary/survey.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/boundary/faces.h"
#include "burble/grid/connect/cover.h"
#include "burble/grid/hexahedron.h"
#include "burble/grid/topology.h"

typedef struct {
    const Survey *survey;
    PatchShape *shape;
} Measuring;

static void widen(double *min, double *max, double value)
{
    *min = fmin(*min, value);
    *max = fmax(*max, value);
}

static void add_face(void *context, const RegionFace *face)
{
    const Survey *survey = ((const Measuring *)context)->survey;
    PatchShape *shape = ((const Measuring *)context)->shape;
    widen(&shape->min_share, &shape->max_share, face->share);
    if (face->share < COLLAPSED_SHARE) return;
    const Vec3 normal = vec3_unit(face->area);
    shape->area += vec3_norm(face->area);
    shape->outward = vec3_add(shape->outward, face->area);
    widen(&shape->min_cosine, &shape->max_cosine, vec3_dot(normal, survey->stream));
    widen(&shape->min_span_cosine, &shape->max_span_cosine,
          fabs(normal.at[survey->grid->span_axis]));
}

static Status measure_patch(const Survey *survey, const Patch *patch, PatchShape *shape,
                            Error *error)
{
    if (region_is_span_plane(survey->grid, patch->region)) {
        *shape = (PatchShape){.is_span_end = true};
        return STATUS_OK;
    }
    *shape = (PatchShape){
        .min_cosine = 1, .max_cosine = -1, .min_span_cosine = 1, .min_share = INFINITY};
    TRY(region_visit_faces(survey->grid, patch->region, add_face, &(Measuring){survey, shape},
                           error));
    shape->is_span_end =
        boundary_is_closed(patch->kind) && shape->area > 0 && shape->min_span_cosine > 1 - 1e-8;
    shape->is_entered_squarely = shape->min_cosine < SQUARE_ENTRY;
    return STATUS_OK;
}

/* Sides are disjoint sets of patches, each led by one of them. */
static int leader_of(int *leaders, int patch)
{
    while (leaders[patch] != patch)
        patch = leaders[patch] = leaders[leaders[patch]];
    return patch;
}

static void meet(const Survey *survey, int *leaders, int own, int other)
{
    const Patch *a = &survey->grid->patches[own], *b = &survey->grid->patches[other];
    if (survey->shapes[other].is_span_end) return;
    if (a->kind == b->kind && a->values.total_pressure == b->values.total_pressure &&
        a->values.total_temperature == b->values.total_temperature)
        leaders[leader_of(leaders, own)] = leader_of(leaders, other);
    else
        survey->shapes[own].neighbours |= 1U << b->kind;
}

/* A ghost cell just past a patch's edge lies beyond whatever adjoins it there. */
static void meet_across_edge(const Survey *survey, const Topology *topology, int *leaders,
                             int patch, Face edge)
{
    const FaceRegion region = survey->grid->patches[patch].region;
    const Transform same = transform_identity();
    const int axis = face_axis(edge);
    Box past = region.cells;
    past.lo.at[axis] = face_outward(edge) > 0 ? past.hi.at[axis] : past.lo.at[axis] - 1;
    past.hi.at[axis] = past.lo.at[axis] + 1;
    FOR_EACH_INDEX (cell, past) {
        const Index ghost = index_moved(cell, face_axis(region.face), face_outward(region.face));
        const Location at = topology_locate(topology, region.block, &same, ghost);
        for (int c = 0; c < at.crossing_count; c++)
            meet(survey, leaders, patch, at.crossings[c].patch);
    }
}

static void share_within_sides(const Survey *survey, int *leaders)
{
    for (int pass = 0; pass < 2; pass++) { /* to the leaders, then from them */
        for (int p = 0; p < survey->grid->patch_count; p++) {
            PatchShape *own = &survey->shapes[p], *leader = &survey->shapes[leader_of(leaders, p)];
            own->neighbours = leader->neighbours |= own->neighbours;
            own->is_entered_squarely = leader->is_entered_squarely |= own->is_entered_squarely;
        }
    }
}

static void find_neighbours(const Survey *survey)
{
    const Grid *grid = survey->grid;
    Topology *topology = topology_create(grid);
    int *leaders = NEW(int, grid->patch_count);
    for (int p = 0; p < grid->patch_count; p++)
        leaders[p] = p;
    for (int p = 0; p < grid->patch_count; p++)
        for (Face edge = FACE_IMIN; edge <= FACE_KMAX; edge++)
            if (!survey->shapes[p].is_span_end &&
                !patch_is_among(&grid->patches[p], KIND(SYMMETRY) | KIND(AXIS)) &&
                face_axis(edge) != face_axis(grid->patches[p].region.face))
                meet_across_edge(survey, topology, leaders, p, edge);
    share_within_sides(survey, leaders);
    free(leaders);
    topology_release(topology);
}

Status survey_create(Survey *survey, const Grid *grid, const FlowSettings *flow, Error *error)
{
    FlowSettings stream = *flow;
    if (grid->flat) stream.up_axis = grid->span_axis == 1 ? UP_Z : UP_Y;
    *survey = (Survey){grid, freestream_direction(&stream), NEW(PatchShape, grid->patch_count), 0};
    for (int p = 0; p < grid->patch_count; p++) {
        survey->kinds |= 1U << grid->patches[p].kind;
        TRY(measure_patch(survey, &grid->patches[p], &survey->shapes[p], error));
    }
    find_neighbours(survey);
    return STATUS_OK;
}

void survey_release(Survey *survey)
{
    free(survey->shapes);
}
