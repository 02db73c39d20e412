# The extension module. scikit-build-core builds it, from ../pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_rxjit NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(_rxjit nanobind-static PROPERTIES UNITY_BUILD OFF)
# It is an entry point like those of lib/api/, and so sees the library's internals.
target_include_directories(_rxjit PRIVATE ../lib)
target_link_libraries(_rxjit PRIVATE rxjit_core_objects)
target_link_options(_rxjit PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:-z,nodelete)
target_link_options(_rxjit PRIVATE LINKER:--wrap=__gxx_personality_v0) # See src/calls.cpp.
install(TARGETS _rxjit LIBRARY DESTINATION rxjit)

if(RXJIT_JIT)
  add_dependencies(_rxjit rxjit_jit)
  install(TARGETS rxjit_jit LIBRARY DESTINATION rxjit/rxjit)
endif()
rxjit_install_notices(rxjit/notices)
file(GLOB nanobind_notice "${NB_DIR}/../nanobind-*.dist-info/licenses/LICENSE" "${NB_DIR}/../nanobind-*.dist-info/LICENSE")
install(FILES ${nanobind_notice} DESTINATION rxjit/notices RENAME nanobind.txt)
