/* The one list of a run's warnings, which base/log.h fills and the summary shows. */
#ifndef BURBLE_BASE_WARNINGS_H
#define BURBLE_BASE_WARNINGS_H

#include <stdbool.h>

typedef enum {
    WARNING_OF_JOB,  /* about the input, which every job reads again */
    WARNING_LASTING, /* about something done once; checkpoints carry it to later jobs */
    WARNING_OF_FLOW  /* about the flow as it stands; it lapses unless the next check repeats it */
} WarningKind;

typedef struct {
    WarningKind kind;
    const char *topic; /* of a warning about the flow */
    char *text;
    bool holds;
} Warning;

/* Starts as zeros. */
typedef struct {
    Warning *items;
    int count;
} Warnings;

/* Returns whether it is new: by its topic if it has one, and else by its text. */
bool warnings_add(Warnings *warnings, WarningKind kind, const char *topic, const char *text);
/* To be called before the flow is checked again. Accepts null. */
void warnings_lapse(Warnings *warnings);
/* A new string with a line for each lasting warning; null if there is none. Accepts null. */
char *warnings_format_lasting(const Warnings *warnings);
void warnings_release(Warnings *warnings);

#endif
