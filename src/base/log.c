#include "burble/base/log.h"

#include <stdarg.h>

static void write_line(FILE *stream, const char *label, const char *format, va_list arguments)
{
    if (!stream) return;
    fputs(label, stream);
    vfprintf(stream, format, arguments);
    fputc('\n', stream);
    fflush(stream);
}

void log_info(const Log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(log->out, "", format, arguments);
    va_end(arguments);
}

void log_notice(const Log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(log->out, "notice: ", format, arguments);
    va_end(arguments);
}

static void warn(const Log *log, WarningKind kind, const char *topic, const char *format,
                 va_list arguments)
{
    char text[sizeof(Error)];
    vsnprintf(text, sizeof text, format, arguments);
    const bool is_new = !log->list || warnings_add(log->list, kind, topic, text);
    if (!is_new || !log->warnings) return;
    fprintf(log->warnings, "warning: %s\n", text);
    fflush(log->warnings);
}

void log_warning(const Log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    warn(log, WARNING_OF_JOB, NULL, format, arguments);
    va_end(arguments);
}

void log_lasting_warning(const Log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    warn(log, WARNING_LASTING, NULL, format, arguments);
    va_end(arguments);
}

void log_flow_warning(const Log *log, const char *topic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    warn(log, WARNING_OF_FLOW, topic, format, arguments);
    va_end(arguments);
}
