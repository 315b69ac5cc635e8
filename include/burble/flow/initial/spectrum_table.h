/* A measured spectrum: E(k) at rising wavenumbers. */
#ifndef BURBLE_FLOW_INITIAL_SPECTRUM_TABLE_H
#define BURBLE_FLOW_INITIAL_SPECTRUM_TABLE_H

#include "burble/base/error.h"

typedef struct {
    double wavenumber, energy;
} SpectrumPoint;

typedef struct {
    const SpectrumPoint *points;
    int count;
} SpectrumTable;

/* Comte-Bellot and Corrsin's at their first station, in cm and seconds. */
SpectrumTable spectrum_table_cbc(void);

/* Makes new points from a text, as text_decode gives it. `name` labels errors. After a failure
 * there is nothing to release. */
Status spectrum_table_parse(SpectrumTable *table, const char *text, const char *name, Error *error);
void spectrum_table_release(SpectrumTable *table);

/* A power law between two points, k^4 below the first, and zero beyond the last. */
double spectrum_table_at(SpectrumTable table, double wavenumber);

#endif
