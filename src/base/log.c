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

void log_warning(const Log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(log->warnings, "warning: ", format, arguments);
    va_end(arguments);
}
