#ifndef BURBLE_BASE_CLOCK_H
#define BURBLE_BASE_CLOCK_H

/* Wall-clock seconds from an arbitrary origin; never goes backward. */
double clock_seconds(void);

#endif
