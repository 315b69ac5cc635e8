/* Shell spectra of the velocity in a periodic box, at the times that the case asks for. */
#ifndef BURBLE_MONITOR_SPECTRA_H
#define BURBLE_MONITOR_SPECTRA_H

#include "burble/march/march.h"

typedef enum {
    SPECTRA_TIME,
    SPECTRA_STEP,
    SPECTRA_WAVENUMBER,
    SPECTRA_ENERGY, /* E(k): its sum, times the lowest wavenumber, is the mean of |u|^2 / 2 */
    SPECTRA_COLUMNS
} SpectraColumn;

/* A row for each shell of each spectrum; the same on every rank. It starts as zeros. */
typedef struct {
    double *columns[SPECTRA_COLUMNS];
    int64_t row_count;
} Spectra;

void spectra_release(Spectra *spectra);
const char *spectra_column_name(SpectraColumn column);
void spectra_append(Spectra *spectra, const double row[SPECTRA_COLUMNS]);

bool spectra_are_wanted(const Case *settings);
/* Whether the step that began at `time_before` should get a spectrum. The field that a job starts
 * from counts as a step of no length. */
bool spectra_are_due(const Case *settings, double time_before, const StepReport *report,
                     bool is_last);
/* Collective. Adds the flow's spectrum, unless this step already has one. */
void spectra_measure(Spectra *spectra, const Mesh *mesh, const Flow *flow, const Case *settings,
                     const StepReport *report);

#endif
