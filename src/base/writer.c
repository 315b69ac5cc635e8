#include "burble/base/writer.h"

#include <stdarg.h>
#include <stdio.h>

#include "burble/base/memory.h"

void writer_printf(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t added = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (writer->length + added >= writer->capacity) {
        writer->capacity = 2 * (writer->length + added) + 1;
        writer->text = memory_resize(writer->text, writer->capacity, 1);
    }
    va_start(arguments, format);
    vsnprintf(writer->text + writer->length, added + 1, format, arguments);
    va_end(arguments);
    writer->length += added;
}
