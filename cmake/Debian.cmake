# `cpack` in the build folder packs what is installed as a .deb.
if(MPI_CXX_LIBRARIES MATCHES "mpich")
  set(mpirun_package mpich)
  set(mpi_dev_package libmpich-dev)
else()
  set(mpirun_package openmpi-bin)
  set(mpi_dev_package libopenmpi-dev)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The spate project")
set(CPACK_PACKAGE_DESCRIPTION "spate simulates millions of storms on one core or many MPI ranks, and reads
the design floods off their peaks. This package holds the program, example
cases, SLURM scripts, the manual, and the C++ library with its CMake package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS ${mpirun_package})
# Only to link the library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "g++, cmake, ${mpi_dev_package}, libhdf5-dev, libhwy-dev, libtomlplusplus-dev, libfmt-dev, libssl-dev, \
zlib1g-dev, libzip-dev, libexpat1-dev")
include(CPack)
