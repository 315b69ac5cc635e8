#include "burble/grid/quality.h"

#include "burble/grid/slab.h"

enum { LEFT_HANDED, RIGHT_HANDED, DEGENERATE, ORIENTATIONS };

typedef struct {
    const Grid *grid;
    GridQuality *quality;
    int wall_axis; /* across the wall being surveyed */
    /* Of the block being surveyed. */
    int64_t counts[ORIENTATIONS];
    Extreme first[ORIENTATIONS];
} Survey;

/* From the middle of a cell's low face to the middle of its high face. */
static Vec3 direction_of(const Hexahedron *cell, int axis)
{
    Vec3 sum = vec3(0, 0, 0);
    for (int n = 0; n < 8; n++)
        if (n >> axis & 1)
            sum = vec3_add(sum, vec3_sub(cell->corners[n], cell->corners[n ^ 1 << axis]));
    return vec3_scale(0.25, sum);
}

static void consider(Extreme *worst, Extreme here, double value)
{
    here.value = value;
    if (value > worst->value) *worst = here;
}

static void note_orientation(Survey *survey, Extreme here, const Vec3 directions[3])
{
    const double volume = vec3_dot(directions[0], vec3_cross(directions[1], directions[2]));
    int orientation = volume > 0 ? RIGHT_HANDED : LEFT_HANDED;
    if (volume == 0 || !isfinite(volume)) orientation = DEGENERATE;
    if (survey->counts[orientation]++ == 0) survey->first[orientation] = here;
}

static void survey_cell(Survey *survey, const Slab *slab, Index index)
{
    const Block *block = &survey->grid->blocks[slab->block];
    GridQuality *quality = survey->quality;
    const Hexahedron cell = slab_cell(slab, index);
    const Extreme here = {0, slab->block, index, hexahedron_center(&cell)};
    Vec3 directions[3];
    double lengths[3], longest = 0, shortest = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        directions[axis] = direction_of(&cell, axis);
        lengths[axis] = vec3_norm(directions[axis]);
    }
    note_orientation(survey, here, directions);

    for (int a = 0; a < 3; a++) {
        if (a == block->flat_axis) continue;
        longest = fmax(longest, lengths[a]);
        shortest = fmin(shortest, lengths[a]);
        const int b = (a + 1) % 3;
        const double cosine = vec3_dot(directions[a], directions[b]) / (lengths[a] * lengths[b]);
        if (b != block->flat_axis) consider(&quality->skewness, here, fabs(cosine));
        if (index.at[a] + 1 == block->cells.at[a]) continue;
        const Hexahedron next = slab_cell(slab, index_moved(index, a, 1));
        const double ratio = vec3_norm(direction_of(&next, a)) / lengths[a];
        consider(&quality->stretching, here, fmax(ratio, 1 / ratio));
    }
    consider(&quality->aspect_ratio, here, longest / shortest);
}

static void survey_cells(const Slab *slab, void *survey)
{
    FOR_EACH_INDEX (index, slab->cells)
        survey_cell(survey, slab, index);
}

/* The cell's height along the wall's normal. */
static void survey_wall(const Slab *slab, void *context)
{
    const Survey *survey = context;
    GridQuality *quality = survey->quality;
    const int axis = survey->wall_axis;
    FOR_EACH_INDEX (index, slab->cells) {
        const Hexahedron cell = slab_cell(slab, index);
        const Vec3 normal = vec3_unit(
            vec3_cross(direction_of(&cell, (axis + 1) % 3), direction_of(&cell, (axis + 2) % 3)));
        const double height = fabs(vec3_dot(direction_of(&cell, axis), normal));
        if (quality->greatest_wall_spacing == 0 || height < quality->min_wall_spacing)
            quality->min_wall_spacing = height;
        quality->greatest_wall_spacing = fmax(quality->greatest_wall_spacing, height);
    }
}

/* The cells that stand for all of these. */
static Box distinct_cells(const Grid *grid, Box cells)
{
    if (grid->extruded) cells.hi.k = cells.lo.k + 1;
    return cells;
}

/* A block has the handedness of most of its cells. */
static Status survey_block(const Grid *grid, int block, GridQuality *quality, Error *error)
{
    Survey survey = {.grid = grid, .quality = quality};
    const Box cells = box_of_size(grid->blocks[block].cells);
    TRY(grid_visit_slabs(grid, block, distinct_cells(grid, cells), survey_cells, &survey, error));
    const bool is_left_handed = survey.counts[LEFT_HANDED] > survey.counts[RIGHT_HANDED];
    const int wrong[] = {is_left_handed ? RIGHT_HANDED : LEFT_HANDED, DEGENERATE};
    for (int n = 0; n < 2; n++) {
        if (quality->folded_cells == 0) quality->first_folded = survey.first[wrong[n]];
        quality->folded_cells += survey.counts[wrong[n]] * (grid->extruded ? cells.hi.k : 1);
    }
    return STATUS_OK;
}

Status grid_measure_quality(const Grid *grid, GridQuality *quality, Error *error)
{
    /* Below any real value, so that even a perfect grid's extremes have a place. */
    *quality = (GridQuality){.stretching.value = -1, .skewness.value = -1};
    for (int block = 0; block < grid->block_count; block++)
        TRY(survey_block(grid, block, quality, error));
    quality->stretching.value = fmax(1, quality->stretching.value);
    /* So far it is the cosine of the angle between two directions. */
    quality->skewness.value = asin(fmin(1, fmax(0, quality->skewness.value))) * 180 / M_PI;

    for (int n = 0; n < grid->patch_count; n++) {
        const FaceRegion *region = &grid->patches[n].region;
        if (grid->patches[n].kind != BOUNDARY_WALL) continue;
        Survey survey = {.grid = grid, .quality = quality, .wall_axis = face_axis(region->face)};
        TRY(grid_visit_slabs(grid, region->block, distinct_cells(grid, region->cells), survey_wall,
                             &survey, error));
    }
    return STATUS_OK;
}
