cmake_minimum_required(VERSION 3.22)
project(spate VERSION 0.2.0 DESCRIPTION "Design floods by Monte Carlo simulation" LANGUAGES C CXX)

option(SPATE_TESTS "Build the tests" OFF)
option(SPATE_WERROR "Treat warnings in the source as errors" OFF)
option(SPATE_ALL_VECTOR_TARGETS "Compile the kernels for every vector target, not just the compiler's own" ON)
option(SPATE_FOR_CLANG_TIDY "Leave out the flags that only GCC knows" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3 REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(ZLIB REQUIRED)
find_package(LibZip REQUIRED)
find_package(EXPAT REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/threefry.h REQUIRED)

# Most of a file's compile time goes on the headers that all files share, so by default each module is compiled as one
# file. A compiler cache does better on single files.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_UNITY_BUILD ON)
  if(DEFINED SPATE_BUNDLES) # its name in release 0.1
    set(CMAKE_UNITY_BUILD ${SPATE_BUNDLES})
  endif()
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(cmake/Modules.cmake)

# The whole library. Each module adds itself.
add_library(spate_library INTERFACE)
add_library(spate::spate ALIAS spate_library)
set_target_properties(spate_library PROPERTIES EXPORT_NAME spate)

spate_module(core)
spate_module(stats USES core HEADERS Boost::headers Eigen3::Eigen)
spate_module(model USES stats)
spate_module(kernels USES model HEADERS Boost::headers LIBRARIES hwy::hwy)
spate_module(ensemble USES kernels)
spate_module(records USES ensemble HEADERS Eigen3::Eigen)
spate_module(parallel USES ensemble LIBRARIES MPI::MPI_CXX)
spate_module(formats USES records LIBRARIES OpenSSL::Crypto ZLIB::ZLIB LibZip::LibZip EXPAT::EXPAT)
spate_module(case USES formats LIBRARIES tomlplusplus::tomlplusplus)
spate_module(store USES case HEADERS Boost::headers LIBRARIES hdf5::hdf5 hdf5::hdf5_hl)
spate_module(workflows USES store parallel)

# Release 0.1 has formats, case and store as one module, whose headers forward to theirs.
add_library(spate_io INTERFACE)
add_library(spate::io ALIAS spate_io)
set_target_properties(spate_io PROPERTIES EXPORT_NAME io)
target_include_directories(spate_io INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(spate_io INTERFACE spate_store)
target_link_libraries(spate_library INTERFACE spate_io)

# Each kernel includes itself once for every vector target, so it must be compiled alone.
set_target_properties(spate_kernels PROPERTIES UNITY_BUILD OFF)

target_compile_definitions(spate_core PRIVATE SPATE_VERSION="${PROJECT_VERSION}")
target_include_directories(spate_kernels SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# Unoptimised, the kernels are too slow even to test.
target_compile_options(spate_kernels PRIVATE $<$<CONFIG:Release>:-O3> $<$<CONFIG:Debug>:-O1>)
# With every check of both sanitizers, GCC takes over a quarter of an hour on the routing kernels.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(spate_kernels PRIVATE -g1 -fno-sanitize=undefined -fno-sanitize-address-use-after-scope
                                               --param=asan-instrumentation-with-call-threshold=0)
endif()
if(NOT SPATE_ALL_VECTOR_TARGETS)
  target_compile_definitions(spate_kernels PRIVATE HWY_COMPILE_ONLY_STATIC)
endif()
# GCC would copy a pack in halves of a vector, and a load of the whole must then wait for both stores. Nor would it
# interleave a pack's vectors, which is worth 4%.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12
   AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64 AND NOT SPATE_FOR_CLANG_TIDY)
  target_compile_options(spate_kernels PRIVATE -mmove-max=512 -mstore-max=512 -fschedule-insns -fsched-pressure)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cc)
add_executable(spate ${cli_sources})
spate_strict(spate)
target_link_libraries(spate PRIVATE spate::workflows CLI11::CLI11 nlohmann_json::nlohmann_json)

include(cmake/Install.cmake)
include(cmake/Debian.cmake)

add_subdirectory(tests/benchmarks EXCLUDE_FROM_ALL)

if(SPATE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
