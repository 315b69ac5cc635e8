# Turns BURBLE_ARCH into the compiler's option for that processor.

include(CheckCCompilerFlag)
include(CheckCSourceCompiles)

# On x86, -march names a processor and -mcpu only tunes. On Arm and POWER, -mcpu names a processor,
# such as neoverse-n1, and -march takes only an architecture, such as armv8.2-a.
function(find_processor_option result)
    string(MAKE_C_IDENTIFIER "${BURBLE_ARCH}" name)
    set(CMAKE_REQUIRED_QUIET ON)
    foreach(option mcpu march)
        set(CMAKE_REQUIRED_FLAGS "-${option}=${BURBLE_ARCH} -DTRY_${option}")
        check_c_source_compiles("
            #if defined TRY_mcpu && (defined __x86_64__ || defined __i386__)
            #error
            #endif
            int main(void) { return 0; }" HAVE_${option}_${name})
        if(HAVE_${option}_${name})
            set(${result} -${option}=${BURBLE_ARCH} PARENT_SCOPE)
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "${CMAKE_C_COMPILER} takes neither -march=${BURBLE_ARCH} nor "
        "-mcpu=${BURBLE_ARCH}; set BURBLE_ARCH to a processor that it knows. A cross-compiler "
        "does not know 'native'.")
endfunction()

if(NOT BURBLE_ARCH STREQUAL "")
    find_processor_option(processor_option)
    message(STATUS "Building for ${processor_option}")
    add_compile_options(${processor_option})
endif()

check_c_compiler_flag(-mprefer-vector-width=512 HAVE_VECTOR_WIDTH_FLAG)
if(HAVE_VECTOR_WIDTH_FLAG)
    add_compile_options(-mprefer-vector-width=512)
endif()
