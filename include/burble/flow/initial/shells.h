/* The kinetic energy that an isotropic start gives each shell of wavenumbers. */
#ifndef BURBLE_FLOW_INITIAL_SHELLS_H
#define BURBLE_FLOW_INITIAL_SHELLS_H

#include "burble/flow/fourier.h"

/* Whether a mode gets a share of its shell's energy. The shortest wave along an axis cannot: the
 * grid does not tell its direction. */
bool shells_hold(const Waves *waves, Index mode);

/* Fills a zeroed array of waves->shell_count from the case's spectrum. Not collective. */
Status shells_fill(double *energies, const Waves *waves, const Case *settings, Error *error);

#endif
