#include "burble/flow/initial/shells.h"

#include <stdlib.h>

#include "burble/base/text.h"
#include "burble/flow/initial/spectrum_table.h"

static bool is_shortest_wave(const Waves *waves, Index mode)
{
    return 2 * mode.i == waves->cells.i || 2 * mode.j == waves->cells.j ||
           2 * mode.k == waves->cells.k;
}

bool shells_hold(const Waves *waves, Index mode)
{
    const int shell = waves_shell(waves, mode);
    return shell > 0 && shell <= waves->full_shells && !is_shortest_wave(waves, mode);
}

/* The waves along the longest side reach every full shell but, perhaps, the last. */
static int last_shell(const Waves *waves)
{
    const Index cells = waves->cells;
    const Box octant = box_of_size(index_of(cells.i / 2 + 1, cells.j / 2 + 1, cells.k / 2 + 1));
    FOR_EACH_INDEX (mode, octant)
        if (waves_shell(waves, mode) == waves->full_shells && shells_hold(waves, mode))
            return waves->full_shells;
    return waves->full_shells - 1;
}

/* Shells 1 to `last` are being filled. */
typedef struct {
    double *energies;
    double lowest;
    int last;
} Shells;

static double total_of(Shells shells)
{
    double total = 0;
    for (int n = 1; n <= shells.last; n++)
        total += shells.energies[n];
    return total;
}

static void fill_from_table(Shells shells, SpectrumTable table, const InitialSettings *initial)
{
    const double width = shells.lowest / initial->spectrum_length;
    const double speed = initial->spectrum_speed;
    for (int n = 1; n <= shells.last; n++)
        shells.energies[n] = spectrum_table_at(table, n * width) * width / (speed * speed);
}

static Status fill_from_file(Shells shells, const Case *settings, Error *error)
{
    const char *path = settings->initial.spectrum_file;
    char *text = NULL;
    SpectrumTable table;
    Status status = text_read(path, &text, error);
    if (status != STATUS_OK)
        error_prepend(error, "%s: ", case_origin(settings, "initial.spectrum_file"));
    if (status == STATUS_OK) status = spectrum_table_parse(&table, text, path, error);
    free(text);
    TRY(status);
    fill_from_table(shells, table, &settings->initial);
    spectrum_table_release(&table);
    return STATUS_OK;
}

static void fill_from_formula(Shells shells, const InitialSettings *initial)
{
    const double slack = 1e-6 * shells.lowest;
    for (int n = 1; n <= shells.last; n++) {
        const double k = n * shells.lowest, ratio = k / initial->peak_wavenumber;
        if (initial->spectrum == SPECTRUM_TOP_HAT)
            shells.energies[n] = k >= initial->band[0] - slack && k <= initial->band[1] + slack;
        else
            shells.energies[n] = pow(ratio, 4) * exp(-2 * ratio * ratio);
    }
    const double total = total_of(shells);
    for (int n = 1; n <= shells.last && total > 0; n++)
        shells.energies[n] = initial->kinetic_energy * (shells.energies[n] / total);
}

/* Otherwise the field would have the energy that was asked for, but in another spectrum. */
static Status require_resolved(Shells shells, const Case *settings, Error *error)
{
    const InitialSettings *initial = &settings->initial;
    const bool is_top_hat = initial->spectrum == SPECTRUM_TOP_HAT;
    const char *key = is_top_hat ? "initial.band" : "initial.peak_wavenumber";
    const double needed = is_top_hat ? initial->band[1] : initial->peak_wavenumber;
    REQUIRE(needed < (shells.last + 1 - 1e-6) * shells.lowest, error,
            "%s: %s reaches the wavenumber %g, but this box's last shell is at %g; use more "
            "grid.nodes or a lower wavenumber",
            case_origin(settings, key), key, needed, shells.last * shells.lowest);
    return STATUS_OK;
}

Status shells_fill(double *energies, const Waves *waves, const Case *settings, Error *error)
{
    Shells shells = {.lowest = waves->lowest, .last = last_shell(waves)};
    shells.energies = energies;
    REQUIRE(shells.last > 0, error, "%s: the box has too few cells for a random field",
            case_origin(settings, "grid.nodes"));
    switch (settings->initial.spectrum) {
    case SPECTRUM_CBC: fill_from_table(shells, spectrum_table_cbc(), &settings->initial); break;
    case SPECTRUM_TABLE: TRY(fill_from_file(shells, settings, error)); break;
    default:
        TRY(require_resolved(shells, settings, error));
        fill_from_formula(shells, &settings->initial);
    }
    REQUIRE(total_of(shells) > 0, error,
            "%s: the spectrum has no energy in this box's shells, which are the multiples of the "
            "wavenumber %g up to %g",
            case_origin(settings, "initial.kind"), shells.lowest, shells.last * shells.lowest);
    return STATUS_OK;
}
