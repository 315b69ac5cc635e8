#include "burble/monitor/spectra.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/fourier.h"

void spectra_release(Spectra *spectra)
{
    for (int column = 0; column < SPECTRA_COLUMNS; column++)
        free(spectra->columns[column]);
    *spectra = (Spectra){0};
}

const char *spectra_column_name(SpectraColumn column)
{
    static const char *const names[SPECTRA_COLUMNS] = {"time", "step", "wavenumber", "energy"};
    return names[column];
}

void spectra_append(Spectra *spectra, const double row[SPECTRA_COLUMNS])
{
    for (int column = 0; column < SPECTRA_COLUMNS; column++) {
        int64_t count = spectra->row_count;
        APPEND(spectra->columns[column], count, row[column]);
    }
    spectra->row_count++;
}

static bool has_times(const Case *settings)
{
    return case_has(settings, "output.spectrum_times");
}

bool spectra_are_wanted(const Case *settings)
{
    return has_times(settings) || settings->initial.kind == INITIAL_ISOTROPIC;
}

bool spectra_are_due(const Case *settings, double time_before, const StepReport *report,
                     bool is_last)
{
    if (!spectra_are_wanted(settings)) return false;
    if (!has_times(settings)) return is_last || report->step == 0;
    const double time = report->time, round_off = 1e-6 * settings->time.dt;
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

void spectra_measure(Spectra *spectra, const Mesh *mesh, const Flow *flow, const Case *settings,
                     const StepReport *report)
{
    const int64_t rows = spectra->row_count;
    if (rows > 0 && spectra->columns[SPECTRA_STEP][rows - 1] == report->step) return;
    Fourier fourier = fourier_create(mesh, &settings->grid);
    const Waves waves = fourier.waves;
    double *energies = NEW(double, waves.shell_count);
    for (int d = 0; d < mesh->dims; d++)
        add_component(energies, &fourier, flow_unknown(flow, (Quantity)(QUANTITY_VELOCITY_X + d)));
    comm_sum(mesh->comm, energies, waves.shell_count);
    for (int n = 0; n < waves.shell_count; n++)
        spectra_append(spectra, (double[]){report->time, report->step, n * waves.lowest,
                                           energies[n] / waves.lowest});
    free(energies);
    fourier_release(&fourier);
}
