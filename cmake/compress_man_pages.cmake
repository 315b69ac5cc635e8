# CPack runs this on the staged files: Debian keeps its man pages compressed.

file(GLOB pages "${CPACK_TEMPORARY_DIRECTORY}/usr/share/man/man?/*.[1-9]")
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)
