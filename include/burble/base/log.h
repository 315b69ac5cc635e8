/* Messages for the user. A null stream discards them, as on every rank but the first. */
#ifndef BURBLE_BASE_LOG_H
#define BURBLE_BASE_LOG_H

#include <stdio.h>

#include "burble/base/error.h"

typedef struct {
    FILE *out;      /* information and notices */
    FILE *warnings; /* things that the user probably did not intend */
} Log;

/* Each writes one line and flushes it. */
void log_info(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);
/* Something that burble decided on the user's behalf. */
void log_notice(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);
void log_warning(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
