#include "burble/monitor/sample/lattice.h"

#include "burble/monitor/sample/span.h"

/* Each costs about 400 bytes, and rank 0 gathers them. */
enum { MAX_POINTS = 2000000 };

static Vec3 between(const double from[3], const double to[3])
{
    return vec3(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
}

static Vec3 along_axis(int axis)
{
    return vec3(axis == 0, axis == 1, axis == 2);
}

static Vec3 perpendicular_to(Vec3 direction)
{
    int least = 2;
    for (int axis = 0; axis < 2; axis++)
        if (fabs(direction.at[axis]) < fabs(direction.at[least])) least = axis;
    return vec3_cross(along_axis(least), direction);
}

static bool are_independent(Vec3 a, Vec3 b)
{
    return vec3_norm(vec3_cross(a, b)) > 1e-9 * vec3_norm(a) * vec3_norm(b);
}

/* Puts a point at the middle of each of as many equal layers as the grid has. */
static Status add_layers(Lattice *lattice, const Grid *grid, Error *error)
{
    BlockSpan span;
    TRY(block_span(&span, grid, 0, error));
    lattice->size.k = grid->blocks[0].cells.at[span.index];
    const double step = (span.to - span.from) / lattice->size.k;
    lattice->origin.at[grid->span_axis] = span.from + 0.5 * step;
    lattice->step[2] = vec3_scale(step, along_axis(grid->span_axis));
    return STATUS_OK;
}

static Status drop_span(Lattice *lattice, int axis, Error *error)
{
    lattice->origin.at[axis] = lattice->step[0].at[axis] = lattice->step[1].at[axis] = 0;
    if (lattice->size.j == 1) lattice->step[1] = vec3_cross(along_axis(axis), lattice->step[0]);
    lattice->step[2] = along_axis(axis);
    REQUIRE(are_independent(lattice->step[0], lattice->step[1]), error,
            "runs along %c, on which neither a 2D flow nor a span average depends", "xyz"[axis]);
    return STATUS_OK;
}

static Status span_edges(Lattice *lattice, const SampleSettings *sample, Error *error)
{
    const bool is_plane = sample->kind == SAMPLE_PLANE;
    const int rows = sample->points[1] > 0 ? sample->points[1] : sample->points[0];
    lattice->size = index_of(sample->points[0], is_plane ? rows : 1, 1);
    lattice->origin = vec3(sample->from[0], sample->from[1], sample->from[2]);
    Vec3 *step = lattice->step;
    step[0] = vec3_scale(1. / (lattice->size.i - 1), between(sample->from, sample->to));
    REQUIRE(vec3_norm(step[0]) > 0, error, "has no length: sample.from and sample.to are the same");
    step[1] = is_plane ? vec3_scale(1. / (rows - 1), between(sample->from, sample->across))
                       : perpendicular_to(step[0]);
    REQUIRE(are_independent(step[0], step[1]), error,
            "has no area: sample.from, sample.to and sample.across lie on one line");
    step[2] = vec3_unit(vec3_cross(step[0], step[1]));
    return STATUS_OK;
}

Status lattice_create(Lattice *lattice, const SampleSettings *sample, const Grid *grid,
                      Error *error)
{
    *lattice = (Lattice){.ignored_axis = grid->flat ? grid->span_axis : -1};
    TRY(span_edges(lattice, sample, error));
    if (grid->flat || sample->span_average) TRY(drop_span(lattice, grid->span_axis, error));
    if (!grid->flat && sample->span_average) TRY(add_layers(lattice, grid, error));
    const int64_t count = box_count(box_of_size(lattice->size));
    REQUIRE(count <= MAX_POINTS, error,
            "has %.0f points%s, and %d is the most; lower sample.points", (double)count,
            lattice->size.k > 1 ? " in all its layers" : "", MAX_POINTS);
    return STATUS_OK;
}
