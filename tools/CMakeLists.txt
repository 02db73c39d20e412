find_package(PkgConfig QUIET)
find_package(BZip2 QUIET)
find_package(CLI11 CONFIG QUIET)
find_path(LIBARCHIVE_HEADERS archive_entry.h) # The library is loaded when an archive is met.
if(PkgConfig_FOUND)
  pkg_check_modules(codecs QUIET IMPORTED_TARGET libisal libzstd liblzma liblz4)
endif()
if(NOT codecs_FOUND OR NOT BZip2_FOUND OR NOT CLI11_FOUND OR NOT LIBARCHIVE_HEADERS)
  message(FATAL_ERROR "The tools need pkg-config, CLI11, libarchive, ISA-L, zstd, xz, bzip2 and lz4. "
                      "scripts/install-packages installs them, and -DRXJIT_TOOLS=OFF builds the library alone.")
endif()

file(GLOB sources CONFIGURE_DEPENDS common/*.cpp)
add_library(rxjit_tools_common OBJECT ${sources})
rxjit_unite_folders(rxjit_tools_common)
target_include_directories(rxjit_tools_common PUBLIC .)
target_link_libraries(rxjit_tools_common PUBLIC rxjit_core_objects)

function(rxjit_add_tool name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tool ${sources})
  rxjit_unite_folders(${name}_tool)
  set_target_properties(${name}_tool PROPERTIES OUTPUT_NAME ${name})
  target_include_directories(${name}_tool PRIVATE ${name})
  target_link_libraries(${name}_tool PRIVATE rxjit_tools_common rxjit_core_objects ${ARGN})
  if(NOT RXJIT_SANITIZE)
    # Loading the shared C++ runtime takes longer than searching a small log.
    target_link_options(${name}_tool PRIVATE -static-libstdc++ -static-libgcc)
  endif()
  if(RXJIT_JIT)
    add_dependencies(${name}_tool rxjit_jit)
  endif()
endfunction()

rxjit_add_tool(rxgrep PkgConfig::codecs BZip2::BZip2 ${CMAKE_DL_LIBS})
target_include_directories(rxgrep_tool SYSTEM PRIVATE "${LIBARCHIVE_HEADERS}")
rxjit_add_tool(rxjit rxjit_workbench_objects CLI11::CLI11)
add_executable(rxjit::rxjit_tool ALIAS rxjit_tool)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_custom_command(
  OUTPUT rxgrep.1
  COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/rxgrep/shell/write_manual.py" $<TARGET_FILE:rxgrep_tool> rxgrep.1
  DEPENDS rxgrep_tool rxgrep/shell/write_manual.py
  VERBATIM)
add_custom_target(rxgrep_manual ALL DEPENDS rxgrep.1)
