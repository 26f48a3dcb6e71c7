find_package(Catch2 REQUIRED)

# The slow reference and the helpers that tests share.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc reference/*.cc)
add_library(spate_test_support STATIC ${support_sources})
target_include_directories(spate_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(spate_test_support SYSTEM PUBLIC ${RANDOM123_INCLUDE_DIR})
target_compile_definitions(spate_test_support PUBLIC SPATE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(spate_test_support PUBLIC spate::model Boost::headers fmt::fmt Catch2::Catch2)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_link_libraries(spate_test_support PUBLIC Catch2::Catch2WithMain)
endif()

# One program per module that has a folder of tests.
foreach(module core stats model kernels ensemble records parallel formats case store workflows)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cc)
  if(sources)
    add_executable(test_${module} ${sources})
    target_compile_options(test_${module} PRIVATE -O1)
    target_link_libraries(test_${module} PRIVATE spate::${module} spate_test_support)
    add_test(NAME ${module} COMMAND test_${module} "~[shared]")
  endif()

  # Tests on public data run apart, so that their absence shows as a skip. Catch2 version 2 has no skips of its own.
  if(sources MATCHES "_shared\\.cc")
    add_test(NAME ${module}_shared COMMAND test_${module} "[shared]")
    set_tests_properties(${module}_shared PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED for want of")
  endif()
endforeach()

# Some run again on two ranks, where a fault shows as a hang. MPI itself leaks.
add_test(NAME workflows_ranks COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:test_workflows> "[ranks]")
set(anywhere OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1)
set_tests_properties(workflows_ranks PROPERTIES TIMEOUT 120 ENVIRONMENT "${anywhere};ASAN_OPTIONS=detect_leaks=0")

# Here only so that the linter finds its flags; fuzz/run.sh builds it.
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL fuzz/targets.cc)
target_include_directories(fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fuzz_targets PRIVATE spate::io)

# The same for the examples, which e2e/test_install.py builds against the installed library.
add_library(library_examples OBJECT EXCLUDE_FROM_ALL ${example_sources})
set_target_properties(library_examples PROPERTIES UNITY_BUILD OFF)
target_link_libraries(library_examples PRIVATE spate::spate)

# The target public_headers compiles each public header alone, and all of them together in both orders.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/include/*.hh)
add_library(public_headers OBJECT EXCLUDE_FROM_ALL)
function(compile_together name)
  list(TRANSFORM ARGN REPLACE ".+" "#include <\\0>\n" OUTPUT_VARIABLE lines)
  list(JOIN lines "" text)
  file(CONFIGURE OUTPUT headers/${name}.cc CONTENT "${text}")
  target_sources(public_headers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/headers/${name}.cc)
endfunction()
foreach(header IN LISTS headers)
  compile_together(${header} ${header})
endforeach()
compile_together(forwards ${headers})
list(REVERSE headers)
compile_together(backwards ${headers})
set_target_properties(public_headers PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(public_headers PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(public_headers PRIVATE -Wall -Wextra -Wpedantic -Werror)
