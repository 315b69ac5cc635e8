#include "burble/monitor/spectra.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/fourier.h"
#include "burble/monitor/monitor.h"

/* The energy is E(k): its sum, times the lowest wavenumber, is the mean of |u|^2 / 2. */
enum { TIME, STEP, WAVENUMBER, ENERGY, COLUMNS };
static const char *const column_names[COLUMNS] = {"time", "step", "wavenumber", "energy"};

typedef struct {
    const Watch *watch;
    NumberList columns[COLUMNS]; /* a row for each shell of each spectrum */
    int64_t rows_written;        /* -1 until the file has been */
} Spectra;

static bool has_times(const Case *settings)
{
    return case_has(settings, "output.spectrum_times");
}

bool spectra_are_wanted(const Case *settings)
{
    return has_times(settings) || settings->initial.kind == INITIAL_ISOTROPIC;
}

static double bytes_per_cell(const Case *settings)
{
    return spectra_are_wanted(settings) ? 7 * sizeof(double) : 0; /* 3 complex copies, 1 real */
}

/* It exists even if none is wanted, so that a resumed run keeps those that were taken. */
static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    Spectra *spectra = needs->self = NEW(Spectra, 1);
    *spectra = (Spectra){.watch = watch, .rows_written = -1};
    return STATUS_OK;
}

static void release(void *self)
{
    Spectra *spectra = self;
    for (int n = 0; n < COLUMNS; n++)
        free(spectra->columns[n].values);
    free(spectra);
}

/* The field that a job starts from counts as a step of no length. */
static bool is_due(const Case *settings, const MonitorStep *step)
{
    if (!spectra_are_wanted(settings)) return false;
    if (!has_times(settings)) return step->is_last || step->report.step == 0;
    const double time = step->report.time, time_before = step->time_before;
    const double round_off = 1e-6 * settings->time.dt;
    const double after = time > time_before ? time_before + round_off : time - round_off;
    for (int n = 0; n < MAX_SPECTRA; n++) {
        const double wanted = settings->output.spectrum_times[n];
        if (wanted > after && wanted <= time + round_off) return true;
    }
    return false;
}

static void add_component(double *energies, const Fourier *fourier, CellArray velocity)
{
    double *values = fourier_export(fourier, velocity);
    double complex *modes = fourier_forward(fourier, values);
    FOR_EACH_INDEX (mode, fourier->modes) {
        const double complex value = modes[box_offset(fourier->modes, mode)];
        energies[waves_shell(&fourier->waves, mode)] +=
            0.5 * (creal(value) * creal(value) + cimag(value) * cimag(value));
    }
    free(modes);
    free(values);
}

static void add_spectrum(Spectra *spectra, const StepReport *report)
{
    const Watch *watch = spectra->watch;
    Fourier fourier = fourier_create(watch->mesh, &watch->settings->grid);
    const Waves waves = fourier.waves;
    double *energies = NEW(double, waves.shell_count);
    for (int d = 0; d < watch->mesh->dims; d++)
        add_component(energies, &fourier,
                      flow_unknown(watch->flow, (Quantity)(QUANTITY_VELOCITY_X + d)));
    comm_sum(watch->mesh->comm, energies, waves.shell_count);
    for (int shell = 0; shell < waves.shell_count; shell++) {
        const double row[COLUMNS] = {report->time, report->step, shell * waves.lowest,
                                     energies[shell] / waves.lowest};
        for (int n = 0; n < COLUMNS; n++)
            APPEND(spectra->columns[n].values, spectra->columns[n].count, row[n]);
    }
    free(energies);
    fourier_release(&fourier);
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    (void)sums;
    Spectra *spectra = self;
    const NumberList *steps = &spectra->columns[STEP];
    const bool is_taken = steps->count > 0 && steps->values[steps->count - 1] == step->report.step;
    if (!is_taken && is_due(spectra->watch->settings, step)) add_spectrum(spectra, &step->report);
}

static void write_step(void *self, Output *output)
{
    Spectra *spectra = self;
    const int64_t rows = spectra->columns[STEP].count;
    if (rows == spectra->rows_written) return;
    if (rows == 0 && !spectra_are_wanted(spectra->watch->settings)) return;
    Column columns[COLUMNS];
    for (int n = 0; n < COLUMNS; n++)
        columns[n] = (Column){column_names[n], spectra->columns[n].values};
    output_add_table(output, OUTPUT_CSV, SPECTRA_NAME, (Table){columns, COLUMNS, rows});
    spectra->rows_written = rows;
}

static void register_state(void *self, SavedState *state)
{
    Spectra *spectra = self;
    for (int n = 0; n < COLUMNS; n++) {
        char *name = memory_printf("spectra_%s", column_names[n]);
        saved_state_add_series(state, name, &spectra->columns[n]);
        free(name);
    }
}

/* Keeps only whole rows. */
static void after_load(void *self)
{
    NumberList *columns = ((Spectra *)self)->columns;
    int64_t rows = INT64_MAX;
    for (int n = 0; n < COLUMNS; n++)
        if (columns[n].count < rows) rows = columns[n].count;
    for (int n = 0; n < COLUMNS; n++)
        columns[n].count = rows;
}

/* Its file is not listed, since users give that name to their own: see io/run_directory.c. */
const MonitorType spectra_monitor = {.bytes_per_cell = bytes_per_cell,
                                     .create = create,
                                     .release = release,
                                     .record = record,
                                     .write_step = write_step,
                                     .register_state = register_state,
                                     .after_load = after_load};
