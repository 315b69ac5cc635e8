# burble needs IEEE arithmetic in the order that it is written: it tests for NaN and infinity, and
# its exponential rounds by adding and subtracting a constant. A site's CFLAGS, or a compiler's
# default, may allow less. So the options here undo that, and a probe then checks that they did.

include(CheckCCompilerFlag)

# Intel's compilers default to -fp-model=fast.
if(CMAKE_C_COMPILER_ID MATCHES "^Intel")
    add_compile_options(-fp-model=precise)
    add_link_options(-fp-model=precise)
endif()
# The link options leave out the start-up code that flushes subnormal numbers to zero.
add_compile_options(-fno-fast-math -fno-math-errno -fno-trapping-math -ffp-contract=fast
    -fopenmp-simd)
add_link_options(-fno-fast-math -fno-unsafe-math-optimizations)
# Clang warns of each option that a later one overrides; the warning has had two names.
if(CMAKE_C_COMPILER_ID MATCHES "Clang|IntelLLVM")
    foreach(warning overriding-t-option overriding-option)
        string(MAKE_C_IDENTIFIER HAVE_${warning} known)
        check_c_compiler_flag(-W${warning} ${known})
        if(${known})
            add_compile_options(-Wno-${warning})
        endif()
    endforeach()
endif()

# The probe is only compiled, so it serves a cross-compiler too.
function(require_safe_arithmetic)
    get_directory_property(options COMPILE_OPTIONS)
    list(FILTER options EXCLUDE REGEX "^\\$<|^-fsanitize")
    set(CMAKE_TRY_COMPILE_CONFIGURATION ${CMAKE_BUILD_TYPE})
    set(probe ${CMAKE_BINARY_DIR}/CMakeFiles/arithmetic_probe)
    if(TARGET MPI::MPI_C)
        set(libraries LINK_LIBRARIES MPI::MPI_C) # its wrapper's options come last
    endif()
    try_compile(compiled ${probe}.dir ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/arithmetic_probe.c
        COMPILE_DEFINITIONS ${options} ${libraries} COPY_FILE ${probe} OUTPUT_VARIABLE output)
    if(NOT compiled)
        message(FATAL_ERROR "${CMAKE_C_COMPILER} does not take burble's options:\n${output}")
    endif()
    file(STRINGS ${probe} kept REGEX "^burble keeps ")
    set(lost "")
    foreach(property "NaN" "infinity" "the order of sums" "double constants")
        if(NOT "burble keeps ${property}" IN_LIST kept)
            list(APPEND lost ${property})
        endif()
    endforeach()
    if(lost)
        list(JOIN lost ", " lost)
        message(FATAL_ERROR "${CMAKE_C_COMPILER} does not keep ${lost}, so burble would give wrong "
            "results. Remove -ffast-math, -Ofast, -ffp-model=fast and their like from CFLAGS and "
            "from the compiler's wrapper, and use a new build directory.")
    endif()
endfunction()

require_safe_arithmetic()
