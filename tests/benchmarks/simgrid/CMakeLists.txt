# The scheduler as it is, against SMPI's mpi.h. The linter knows these files already, so they are kept from its list.
set(parallel ${PROJECT_SOURCE_DIR}/src/parallel)
file(GLOB scheduler_sources CONFIGURE_DEPENDS ${parallel}/*.cc)
list(REMOVE_ITEM scheduler_sources ${parallel}/clock.cc)
add_library(simulated_scheduler OBJECT ${scheduler_sources})
set_target_properties(simulated_scheduler PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
spate_strict(simulated_scheduler)
target_include_directories(simulated_scheduler PUBLIC ${PROJECT_BINARY_DIR}/modules/parallel
                                                      ${PROJECT_BINARY_DIR}/modules/parallel/private)
target_include_directories(simulated_scheduler SYSTEM PUBLIC ${SMPI_INCLUDE_DIR})
target_link_libraries(simulated_scheduler PUBLIC spate::ensemble ${SIMGRID_LIBRARY})

# The real BlockRunner is linked under another name, so that it can be timed in the program that stands in for it.
set_source_files_properties(${parallel}/block_runner.cc workload.cc PROPERTIES COMPILE_DEFINITIONS BlockRunner=RealBlockRunner)

add_executable(simulated_cluster main.cc platform.cc stand_ins.cc workload.cc)
spate_strict(simulated_cluster)
target_link_libraries(simulated_cluster PRIVATE simulated_scheduler spate::io)
