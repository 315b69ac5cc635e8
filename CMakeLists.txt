cmake_minimum_required(VERSION 3.18)
project(burble VERSION 0.1.0 LANGUAGES C)

set(BURBLE_ARCH native CACHE STRING "Processor to build for, as the compiler's -march names it")
option(BURBLE_WERROR "Treat warnings as errors" OFF)
option(BURBLE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BURBLE_FUZZ "Build the libFuzzer targets; needs clang, and implies BURBLE_SANITIZE" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(MPI REQUIRED COMPONENTS C)
# Not find_package(HDF5): the compiler wrapper that it asks fails in a path with a blank.
find_path(PARALLEL_HDF5_INCLUDE_DIR hdf5.h REQUIRED
    HINTS ${HDF5_ROOT} ENV HDF5_ROOT PATH_SUFFIXES include hdf5/openmpi)
find_library(PARALLEL_HDF5_LIBRARY NAMES hdf5_openmpi hdf5 NAMES_PER_DIR REQUIRED
    HINTS ${PARALLEL_HDF5_INCLUDE_DIR}/.. PATH_SUFFIXES lib lib64)
find_package(ZLIB REQUIRED)
find_path(CGNS_INCLUDE_DIR cgnslib.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)
find_path(CJSON_INCLUDE_DIR cjson/cJSON.h REQUIRED)
find_library(CJSON_LIBRARY cjson REQUIRED)
find_path(FFTW_INCLUDE_DIR fftw3.h REQUIRED)
find_library(FFTW_LIBRARY fftw3 REQUIRED)

file(GLOB hdf5_configurations ${PARALLEL_HDF5_INCLUDE_DIR}/H5pubconf*.h)
list(GET hdf5_configurations 0 hdf5_configuration)
file(STRINGS ${hdf5_configuration} hdf5_is_parallel REGEX "define H5_HAVE_PARALLEL 1")
if(NOT hdf5_is_parallel)
    set(serial ${PARALLEL_HDF5_INCLUDE_DIR})
    unset(PARALLEL_HDF5_INCLUDE_DIR CACHE)
    unset(PARALLEL_HDF5_LIBRARY CACHE)
    message(FATAL_ERROR "The HDF5 in ${serial} is serial; set HDF5_ROOT to one built with MPI")
endif()

# Vector types never cross a library's boundary, so notes about their calling convention are noise.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wno-psabi
    $<$<BOOL:${BURBLE_WERROR}>:-Werror>)
# Not -ffast-math: the checks for NaN must work.
add_compile_options(-march=${BURBLE_ARCH} -fopenmp-simd -fno-math-errno -fno-trapping-math
    -ffp-contract=fast)
include(CheckCCompilerFlag)
check_c_compiler_flag(-mprefer-vector-width=512 HAVE_VECTOR_WIDTH_FLAG)
if(HAVE_VECTOR_WIDTH_FLAG)
    add_compile_options(-mprefer-vector-width=512)
endif()
if(BURBLE_SANITIZE OR BURBLE_FUZZ)
    set(CMAKE_C_FLAGS_RELEASE "-O1 -g1")
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
        -fno-omit-frame-pointer)
    add_compile_definitions(BURBLE_SANITIZE)
    # The checks keep `omp simd` loops from being vectorised.
    add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
    add_link_options(-fsanitize=address,undefined)
endif()
add_compile_definitions(_XOPEN_SOURCE=700 BURBLE_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*/*.c)
add_library(burble_core STATIC ${sources})
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    # gcc would give each of a kernel's hundred rows a pointer of its own, and spill them all.
    set(kernels ${sources})
    list(FILTER kernels INCLUDE REGEX "/src/(flow|march)/")
    set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -fno-ivopts)
endif()
target_include_directories(burble_core PUBLIC include)
target_include_directories(burble_core SYSTEM PUBLIC
    ${CGNS_INCLUDE_DIR} ${PARALLEL_HDF5_INCLUDE_DIR} ${CJSON_INCLUDE_DIR} ${FFTW_INCLUDE_DIR})
target_link_libraries(burble_core PUBLIC
    MPI::MPI_C ${CGNS_LIBRARY} ${PARALLEL_HDF5_LIBRARY} ${CJSON_LIBRARY} ${FFTW_LIBRARY}
    ZLIB::ZLIB m)

add_executable(burble src/main.c)
target_link_libraries(burble PRIVATE burble_core)
install(TARGETS burble)

add_executable(machine_limits tools/bench/machine_limits.c)
target_link_libraries(machine_limits PRIVATE burble_core)

enable_testing()
include(tests/tests.cmake)
