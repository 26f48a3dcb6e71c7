# find_package(spate) gives spate::spate, the whole library, and a target for each module, such as spate::stats.
include(CMakeFindDependencyMacro)

# HDF5 is found by compiling C, which a C++ project may not have enabled.
if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()

# The libraries are static, so a program links what they link. Their headers include none of these.
find_dependency(MPI 3 COMPONENTS CXX)
find_dependency(HDF5 COMPONENTS C HL)
find_dependency(hwy)
find_dependency(tomlplusplus)
find_dependency(fmt)
find_dependency(OpenSSL COMPONENTS Crypto)
find_dependency(ZLIB)
find_dependency(EXPAT)
list(PREPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_dependency(LibZip)
list(POP_FRONT CMAKE_MODULE_PATH)

include("${CMAKE_CURRENT_LIST_DIR}/spate-targets.cmake")
