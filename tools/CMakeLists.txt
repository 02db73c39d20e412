find_package(PkgConfig QUIET)
find_package(BZip2 QUIET)
find_package(CLI11 CONFIG QUIET)
# These two libraries are loaded when an input needs them.
find_path(LIBARCHIVE_HEADERS archive_entry.h)
find_path(ICU_HEADERS unicode/ucsdet.h)
if(PkgConfig_FOUND)
  pkg_check_modules(codecs QUIET IMPORTED_TARGET libisal libzstd liblzma liblz4)
  pkg_check_modules(seldom_used QUIET absl_time libbrotlidec libsodium)
endif()
if(NOT (codecs_FOUND AND seldom_used_FOUND AND BZip2_FOUND AND CLI11_FOUND AND LIBARCHIVE_HEADERS AND ICU_HEADERS))
  message(FATAL_ERROR "The tools need pkg-config, CLI11, libarchive, ICU, Abseil, libsodium, ISA-L, zstd, xz, bzip2, "
                      "lz4 and Brotli. scripts/install-packages installs them, and -DRXJIT_TOOLS=OFF builds the "
                      "library alone.")
endif()

# Each shared library delays every search, so those that few searches use are linked statically where they can be.
add_library(rxjit_seldom_used INTERFACE)
target_include_directories(rxjit_seldom_used SYSTEM INTERFACE ${seldom_used_INCLUDE_DIRS})
list(REMOVE_ITEM seldom_used_STATIC_LIBRARIES atomic rt pthread m)
foreach(name IN LISTS seldom_used_STATIC_LIBRARIES)
  find_library(RXJIT_LIBRARY_${name} NAMES lib${name}.a ${name} HINTS ${seldom_used_LIBRARY_DIRS} REQUIRED)
  target_link_libraries(rxjit_seldom_used INTERFACE "${RXJIT_LIBRARY_${name}}")
endforeach()

file(GLOB sources CONFIGURE_DEPENDS common/*.cpp)
add_library(rxjit_tools_common OBJECT ${sources})
rxjit_unite_folders(rxjit_tools_common)
target_include_directories(rxjit_tools_common PUBLIC .)
target_include_directories(rxjit_tools_common SYSTEM PUBLIC "${ICU_HEADERS}")
target_link_libraries(rxjit_tools_common PUBLIC rxjit_core_objects ${CMAKE_DL_LIBS})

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

rxjit_add_tool(rxgrep PkgConfig::codecs BZip2::BZip2 rxjit_seldom_used)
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
