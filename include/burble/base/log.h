/* Messages for the user. A null stream discards them, as on every rank but the first. */
#ifndef BURBLE_BASE_LOG_H
#define BURBLE_BASE_LOG_H

#include <stdio.h>

#include "burble/base/error.h"
#include "burble/base/warnings.h"

typedef struct {
    FILE *out;      /* information and notices */
    FILE *warnings; /* things that the user probably did not intend */
    Warnings *list; /* keeps the warnings for the summary; may be null */
} Log;

/* Each writes one line and flushes it. */
void log_info(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);
/* Something that burble decided on the user's behalf. */
void log_notice(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);

/* A warning says what is suspect, where, and what to change. With a list, each is written once a
 * job. Each WarningKind has its function; `topic` is a string constant that names the check. */
void log_warning(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);
void log_lasting_warning(const Log *log, const char *format, ...) PRINTF_LIKE(2, 3);
void log_flow_warning(const Log *log, const char *topic, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
