# What `cmake --install` gives. Every path between its parts is relative, so the installed tree can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data_dir ${CMAKE_INSTALL_DATADIR}/spate)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/spate)
set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                                WORLD_READ WORLD_EXECUTE)

# spate_installed_path(VARIABLE FOLDER PATH): the way from FOLDER to PATH, once both are installed.
function(spate_installed_path variable folder path)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH way ${folder} ${path})
  set(${variable} ${way} PARENT_SCOPE)
endfunction()

# spate_install_link(FOLDER PATH): a link in FOLDER to PATH, with the same name.
function(spate_install_link folder path)
  spate_installed_path(way ${folder} ${path})
  cmake_path(GET path FILENAME name)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
  file(CREATE_LINK ${way} ${PROJECT_BINARY_DIR}/links/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/${name} DESTINATION ${folder})
endfunction()

install(TARGETS spate)
spate_installed_path(to_inputs ${CMAKE_INSTALL_BINDIR} ${data_dir}/inputs)
set_source_files_properties(src/cli/about.cc PROPERTIES COMPILE_DEFINITIONS SPATE_INPUTS_FROM_PROGRAM="${to_inputs}")

# By pattern, as a checkout that has been used also holds results.
install(DIRECTORY inputs DESTINATION ${data_dir} FILES_MATCHING REGEX "\\.(toml|csv|csv\\.gz|md)$")
file(GLOB example_sources CONFIGURE_DEPENDS examples/library/*.cc)
install(FILES examples/library/CMakeLists.txt ${example_sources} DESTINATION ${data_dir}/examples/library)
install(PROGRAMS jobs/array.slurm jobs/case.slurm jobs/ensemble.slurm jobs/scaling.sh DESTINATION ${data_dir}/jobs)
install(FILES jobs/common.sh jobs/spate-slurm.sh DESTINATION ${data_dir}/jobs)
spate_install_link(${data_dir}/jobs ${CMAKE_INSTALL_BINDIR}/spate)

# The manual and the examples refer to each other as they lie in the checkout.
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
spate_install_link(${CMAKE_INSTALL_DOCDIR} ${data_dir}/inputs)
spate_install_link(${data_dir} ${CMAKE_INSTALL_DOCDIR}/docs)

get_target_property(modules spate_library INTERFACE_LINK_LIBRARIES)
install(TARGETS spate_library ${modules} EXPORT spate INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/spate TYPE INCLUDE FILES_MATCHING PATTERN "*.hh")
install(EXPORT spate NAMESPACE spate:: FILE spate-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(spate-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/spate-config.cmake cmake/FindLibZip.cmake ${PROJECT_BINARY_DIR}/spate-config-version.cmake
        DESTINATION ${package_dir})
