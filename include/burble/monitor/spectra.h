/* Shell spectra of the velocity in a periodic box, at the times that the case asks for. */
#ifndef BURBLE_MONITOR_SPECTRA_H
#define BURBLE_MONITOR_SPECTRA_H

#include "burble/case/case.h"

#define SPECTRA_NAME "spectra.csv"

bool spectra_are_wanted(const Case *settings);

#endif
