# Finds the libraries: in the system's folders, under CMAKE_PREFIX_PATH, or under <Name>_ROOT.

include(CheckSymbolExists)

# Sets <prefix>_INCLUDE_DIR and <prefix>_LIBRARY. The first of ROOTS that is set, in CMake or in the
# environment, is the only place searched.
function(find_dependency_files prefix)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" HEADER "NAMES;ROOTS;SUFFIXES")
    list(GET arg_ROOTS 0 usual_root)
    set(advice "install it, or set ${usual_root} or CMAKE_PREFIX_PATH to where it is")
    set(place "")
    foreach(variable ${arg_ROOTS})
        foreach(root IN ITEMS "${${variable}}" "$ENV{${variable}}")
            if(root AND NOT place)
                set(place PATHS "${root}" NO_DEFAULT_PATH)
                set(advice "${variable} is ${root}")
            endif()
        endforeach()
    endforeach()
    find_path(${prefix}_INCLUDE_DIR ${arg_HEADER} ${place} PATH_SUFFIXES ${arg_SUFFIXES} include)
    if(${prefix}_INCLUDE_DIR)
        # Beside its header first, so that the two are of one installation.
        string(REGEX REPLACE "/include(/.*)?$" "" home "${${prefix}_INCLUDE_DIR}")
        set(folders lib/${CMAKE_LIBRARY_ARCHITECTURE} lib64 lib)
        find_library(${prefix}_LIBRARY NAMES ${arg_NAMES} NAMES_PER_DIR
            PATHS "${home}" NO_DEFAULT_PATH PATH_SUFFIXES ${folders})
        find_library(${prefix}_LIBRARY NAMES ${arg_NAMES} NAMES_PER_DIR
            ${place} PATH_SUFFIXES ${folders})
    endif()
    if(NOT ${prefix}_LIBRARY)
        unset(${prefix}_INCLUDE_DIR CACHE)
        message(FATAL_ERROR "${arg_HEADER} or its library was not found; ${advice}")
    endif()
    message(STATUS "Found ${arg_HEADER}: ${${prefix}_LIBRARY}")
endfunction()

# Forgets it too, so that the next attempt looks afresh.
function(refuse_hdf5 reason)
    set(library ${HDF5_LIBRARY})
    unset(HDF5_INCLUDE_DIR CACHE)
    unset(HDF5_LIBRARY CACHE)
    message(FATAL_ERROR "${library} ${reason}; set HDF5_ROOT to a serial HDF5, or one built with this MPI")
endfunction()

# A serial one will do, since each rank reads for itself; a parallel one brings its MPI along.
function(require_matching_hdf5)
    file(GLOB configurations ${HDF5_INCLUDE_DIR}/H5pubconf*.h)
    list(GET configurations 0 configuration)
    file(STRINGS ${configuration} is_parallel REGEX "define H5_HAVE_PARALLEL 1")
    if(NOT is_parallel)
        return()
    endif()
    # Open MPI's constants are the addresses of symbols, which a library that uses them names.
    file(STRINGS ${HDF5_LIBRARY} names_open_mpi REGEX "ompi_mpi_" LIMIT_COUNT 1)
    if(names_open_mpi AND NOT MPI_IS_OPEN_MPI)
        refuse_hdf5("was built with Open MPI, and ${MPI_C_COMPILER} is another MPI's")
    elseif(MPI_IS_OPEN_MPI AND NOT names_open_mpi)
        refuse_hdf5("was built with another MPI, and ${MPI_C_COMPILER} is Open MPI's")
    endif()
endfunction()

# The folders, other than the system's, that hold the given libraries.
function(list_library_folders result)
    set(folders "")
    foreach(library ${ARGN})
        get_filename_component(file ${library} REALPATH)
        get_filename_component(folder ${file} DIRECTORY)
        if(CMAKE_SYSROOT) # the folder is wanted as the target machine sees it
            get_filename_component(sysroot ${CMAKE_SYSROOT} REALPATH)
            string(REPLACE "${sysroot}/" "/" folder ${folder})
        endif()
        if(EXISTS ${file} AND
           NOT folder MATCHES "^(/usr)?/lib(64|/${CMAKE_LIBRARY_ARCHITECTURE})?$")
            list(APPEND folders ${folder})
        endif()
    endforeach()
    list(REMOVE_DUPLICATES folders)
    set(${result} ${folders} PARENT_SCOPE)
endfunction()

# Debian's MPIs differ by a suffix, and the launcher must be the compiler's.
if(MPI_C_COMPILER MATCHES "mpicc(\\.[a-z]+)$" AND NOT MPI_EXECUTABLE_SUFFIX)
    set(MPI_EXECUTABLE_SUFFIX ${CMAKE_MATCH_1})
endif()
find_package(MPI REQUIRED COMPONENTS C)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_C)
check_symbol_exists(OPEN_MPI mpi.h MPI_IS_OPEN_MPI)
unset(CMAKE_REQUIRED_LIBRARIES)
if(MPI_IS_OPEN_MPI)
    set(mpi_family openmpi)
else()
    set(mpi_family mpich)
endif()

# Not find_package(HDF5): the compiler wrapper that it asks fails in a path with a blank.
find_dependency_files(HDF5 HEADER hdf5.h NAMES hdf5_${mpi_family} hdf5
    ROOTS HDF5_ROOT SUFFIXES hdf5/${mpi_family} include/hdf5/${mpi_family})
require_matching_hdf5()
find_dependency_files(CGNS HEADER cgnslib.h NAMES cgns ROOTS CGNS_ROOT)
find_dependency_files(CJSON HEADER cjson/cJSON.h NAMES cjson ROOTS cJSON_ROOT CJSON_ROOT)
find_dependency_files(FFTW HEADER fftw3.h NAMES fftw3 ROOTS FFTW_ROOT FFTW3_ROOT)
find_package(ZLIB REQUIRED)

# For run time. Left to itself, CMake would omit what a module has put in LIBRARY_PATH.
list_library_folders(library_folders ${HDF5_LIBRARY} ${MPI_C_LIBRARIES} ${CGNS_LIBRARY}
    ${CJSON_LIBRARY} ${FFTW_LIBRARY} ${ZLIB_LIBRARIES})
list(APPEND CMAKE_INSTALL_RPATH ${library_folders})
list(APPEND CMAKE_BUILD_RPATH ${library_folders})
