#include "burble/flow/fourier.h"

#include <fftw3.h>
#include <stdlib.h>

#include "burble/base/memory.h"

/* A wave halfway between two shells goes to the upper one, however its length was rounded. */
static int shell_of(const Waves *waves, double wavenumber)
{
    return (int)fmin(wavenumber / waves->lowest + 0.5 + 1e-9, INT32_MAX - 1);
}

Waves waves_of(const GridSettings *box)
{
    Waves waves = {.lowest = INFINITY};
    Index corner;
    double cutoff = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        const int cells = box->nodes[axis] > 2 ? box->nodes[axis] - 1 : 1;
        waves.cells.at[axis] = cells;
        corner.at[axis] = cells / 2;
        if (cells == 1) continue;
        waves.unit.at[axis] = 2 * M_PI / box->size[axis];
        waves.lowest = fmin(waves.lowest, waves.unit.at[axis]);
        cutoff = fmin(cutoff, waves.unit.at[axis] * corner.at[axis]);
    }
    if (isinf(waves.lowest)) return (Waves){waves.cells, .lowest = 1, .shell_count = 1};
    waves.full_shells = (int)(cutoff / waves.lowest + 1e-9);
    waves.shell_count = waves_shell(&waves, corner) + 1;
    return waves;
}

Index waves_signed(const Waves *waves, Index mode)
{
    for (int axis = 0; axis < 3; axis++)
        if (2 * mode.at[axis] > waves->cells.at[axis]) mode.at[axis] -= waves->cells.at[axis];
    return mode;
}

Vec3 waves_vector(const Waves *waves, Index mode)
{
    const Index periods = waves_signed(waves, mode);
    return vec3(periods.i * waves->unit.x, periods.j * waves->unit.y, periods.k * waves->unit.z);
}

int waves_shell(const Waves *waves, Index mode)
{
    return shell_of(waves, vec3_norm(waves_vector(waves, mode)));
}

Status fourier_require_fit(const Grid *grid, const Case *settings, const char *key, Error *error)
{
    enum { MAX_SHELLS = 1000000 };
    const char *origin = case_origin(settings, key);
    REQUIRE(settings->grid.waviness == 0, error,
            "%s: this %s needs a box of equal cells, but grid.waviness is %g", origin, key,
            settings->grid.waviness);
    for (int n = 0; n < grid->patch_count; n++) {
        const Patch *patch = &grid->patches[n];
        REQUIRE(face_axis(patch->region.face) == grid->blocks[0].flat_axis, error,
                "%s: this %s needs a box that is periodic all round, but its face %s is '%s'",
                origin, key, face_name(patch->region.face), boundary_kind_name(patch->kind));
    }
    REQUIRE(waves_of(&settings->grid).shell_count <= MAX_SHELLS, error,
            "%s: this %s needs a box whose sides differ less; grid.size gives over %d shells",
            origin, key, MAX_SHELLS);
    return STATUS_OK;
}

/* Cut across the longer of the two other axes. */
static Box own_slab(Index cells, int axis, const Comm *comm)
{
    const int first = axis == 0 ? 1 : 0, second = axis == 2 ? 1 : 2;
    const int cut = cells.at[first] > cells.at[second] ? first : second;
    const int64_t count = cells.at[cut];
    Box slab = box_of_size(cells);
    slab.lo.at[cut] = (int)(count * comm_rank(comm) / comm_size(comm));
    slab.hi.at[cut] = (int)(count * (comm_rank(comm) + 1) / comm_size(comm));
    return slab;
}

Fourier fourier_create(const Mesh *mesh, const GridSettings *box)
{
    Fourier fourier = {.mesh = mesh, .waves = waves_of(box)};
    Box *own = NEW(Box, mesh->piece_count);
    for (int p = 0; p < mesh->piece_count; p++)
        own[p] = mesh->pieces[p].cells;
    fourier.pieces = layout_create(mesh->comm, own, mesh->piece_count);
    free(own);
    for (int axis = 0; axis < mesh->dims; axis++) {
        fourier.slabs[axis] = own_slab(fourier.waves.cells, axis, mesh->comm);
        fourier.lines[axis] = layout_create(mesh->comm, &fourier.slabs[axis], 1);
    }
    fourier.modes = fourier.slabs[mesh->dims - 1];
    return fourier;
}

void fourier_release(Fourier *fourier)
{
    layout_release(&fourier->pieces);
    for (int axis = 0; axis < 3; axis++)
        layout_release(&fourier->lines[axis]);
}

/* One plan, made without timing, serves each line in turn: so rounding does not know the split. */
static void transform_lines(double complex *values, Box slab, int axis, int sign)
{
    if (box_is_empty(slab)) return;
    const int count = box_size(slab, axis);
    const int64_t stride = box_offset(slab, index_moved(slab.lo, axis, 1));
    const double scale = sign == FFTW_FORWARD ? 1.0 / count : 1;
    double complex *line = memory_aligned((size_t)count, sizeof *line);
    fftw_plan plan = fftw_plan_dft_1d(count, line, line, sign, FFTW_ESTIMATE);
    Box firsts = slab;
    firsts.hi.at[axis] = 1;
    FOR_EACH_INDEX (first, firsts) {
        double complex *start = values + box_offset(slab, first);
        for (int n = 0; n < count; n++)
            line[n] = start[n * stride];
        fftw_execute(plan);
        for (int n = 0; n < count; n++)
            start[n * stride] = scale * line[n];
    }
    fftw_destroy_plan(plan);
    free(line);
}

/* Takes over `values`. */
static double complex *move(const Layout *from, const Layout *to, double complex *values)
{
    double complex *moved = layout_move(from, to, values, sizeof *values);
    free(values);
    return moved;
}

double complex *fourier_forward(const Fourier *fourier, const double *values)
{
    const Layout *layout = &fourier->pieces;
    double complex *work = NEW(double complex, layout->own_cells);
    for (int64_t n = 0; n < layout->own_cells; n++)
        work[n] = values[n];
    for (int axis = 0; axis < fourier->mesh->dims; axis++) {
        work = move(layout, &fourier->lines[axis], work);
        layout = &fourier->lines[axis];
        transform_lines(work, fourier->slabs[axis], axis, FFTW_FORWARD);
    }
    return work;
}

double *fourier_backward(const Fourier *fourier, const double complex *modes)
{
    double complex *work = NEW(double complex, box_count(fourier->modes));
    for (int64_t n = 0; n < box_count(fourier->modes); n++)
        work[n] = modes[n];
    for (int axis = fourier->mesh->dims - 1; axis >= 0; axis--) {
        const Layout *layout = &fourier->lines[axis];
        transform_lines(work, fourier->slabs[axis], axis, FFTW_BACKWARD);
        work = move(layout, axis > 0 ? layout - 1 : &fourier->pieces, work);
    }
    double *values = NEW(double, fourier->pieces.own_cells);
    for (int64_t n = 0; n < fourier->pieces.own_cells; n++)
        values[n] = creal(work[n]);
    free(work);
    return values;
}

double *fourier_export(const Fourier *fourier, CellArray array)
{
    const Mesh *mesh = fourier->mesh;
    double *values = NEW(double, fourier->pieces.own_cells), *next = values;
    for (int p = 0; p < mesh->piece_count; p++) {
        mesh_export(mesh, p, array, next);
        next += box_count(mesh->pieces[p].cells);
    }
    return values;
}

void fourier_import(const Fourier *fourier, CellArray array, const double *values)
{
    const Mesh *mesh = fourier->mesh;
    for (int p = 0; p < mesh->piece_count; p++) {
        mesh_import(mesh, p, array, values);
        values += box_count(mesh->pieces[p].cells);
    }
}
