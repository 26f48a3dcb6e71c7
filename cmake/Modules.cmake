# Warnings, and arithmetic that does not depend on what the optimiser chooses to fuse.
# GCC takes a source in a unity build for a header, where a member of a private type would be a fault.
function(spate_strict target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                           -Wno-missing-field-initializers -ffp-contract=off
                                           $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
                                           $<$<BOOL:${SPATE_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE SPATE_OWN_BUILD)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# spate_module(NAME [USES module...] [HEADERS target...] [LIBRARIES target...])
# A module's include path holds only its own headers and those of the modules it uses, so an include that points the
# wrong way does not compile. HEADERS are libraries with nothing to link, which a user of the installed module can do
# without.
function(spate_module name)
  cmake_parse_arguments(MODULE "" "" "USES;HEADERS;LIBRARIES" ${ARGN})
  set(view ${PROJECT_BINARY_DIR}/modules/${name})
  file(MAKE_DIRECTORY ${view}/spate ${view}/private)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/spate/${name} ${view}/spate/${name} SYMBOLIC)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${name} ${view}/private/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cc)
  add_library(spate_${name} STATIC ${sources})
  add_library(spate::${name} ALIAS spate_${name})
  spate_strict(spate_${name})
  target_include_directories(spate_${name} PUBLIC $<BUILD_INTERFACE:${view}> PRIVATE ${view}/private)
  list(TRANSFORM MODULE_USES PREPEND spate_)
  list(TRANSFORM MODULE_HEADERS REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
  target_link_libraries(spate_${name} PUBLIC ${MODULE_USES} PRIVATE ${MODULE_HEADERS} ${MODULE_LIBRARIES})
  target_compile_features(spate_${name} INTERFACE cxx_std_20)
  set_target_properties(spate_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(spate_library INTERFACE spate_${name})
endfunction()
