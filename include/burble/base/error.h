/* How failures travel: a function returns a Status and explains it in the caller's Error. */
#ifndef BURBLE_BASE_ERROR_H
#define BURBLE_BASE_ERROR_H

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* The values are the program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_BAD_INPUT = 2,
    STATUS_DIVERGED = 3,
    STATUS_WRITE_FAILED = 4,
    STATUS_STOPPED = 75
} Status;

typedef struct {
    char message[8192];
} Error;

void error_format(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* Puts context, such as a file and line, in front of the message. */
void error_prepend(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Writes the message and evaluates to `status`. */
#define FAILURE(error, status, ...) (error_format(error, __VA_ARGS__), (status))

/* Passes a failure up to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status tried = (call);                                                               \
        if (tried != STATUS_OK) return tried;                                                      \
    } while (0)

/* A rule about the user's input; the message states the rule. */
#define REQUIRE(condition, error, ...)                                                             \
    do {                                                                                           \
        if (!(condition)) return FAILURE(error, STATUS_BAD_INPUT, __VA_ARGS__);                    \
    } while (0)

#endif
