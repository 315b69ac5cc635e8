# The Debian package, which tools/package builds.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The burble authors")
# The staged installation must know its real prefix, to ask that Python where its packages go.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"burble is an MPI-parallel solver for massively separated compressible flow. It
reads a short namelist, builds or loads a multi-block structured grid, and runs
it as RANS or as a hybrid of RANS and LES. The package has the solver, its
report and sweep tools, the Python package, scripts for Slurm and PBS, cases
and the manual.

It is built for processors of level ${BURBLE_ARCH}.")

# dpkg-shlibdeps adds the shared libraries.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(MPI_IS_OPEN_MPI)
    set(launcher_package openmpi-bin)
else()
    set(launcher_package mpich)
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${launcher_package}, python3 (>= 3.10), python3-h5py (>= 3.5), \
python3-matplotlib, python3-numpy, python3-pandas, python3-scipy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, paraview")

set(CPACK_BURBLE_ARCH ${BURBLE_ARCH})
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/before_package.cmake)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/compress_man_pages.cmake)
include(CPack)
